"""The methods for W x C2^4, which need only the small lattice of down-sets of W.

`cube` counts all its down-sets, as a sum over `intervals` whose terms come from `kernel` when they are large.
`mirror` counts the self-dual ones.
"""

DIMENSION = 4
MOST_DOWN_SETS = 1400
"""Of W. With n of them, both methods need n^6 < 2^63, and the kernel also n^3 < 2^32."""
