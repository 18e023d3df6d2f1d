"""The methods for W x C2^4, which need only the small lattice of down-sets of W.

`cube` counts all its down-sets, as a sum over `intervals` whose terms come from `kernel` when they are large.
`mirror` counts the self-dual ones.
"""
