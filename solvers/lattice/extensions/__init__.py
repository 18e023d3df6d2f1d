"""Linear extensions, which are the order-preserving bijections onto a chain.

`paths` counts them on the lattice of down-sets, with `levels` for large ones. `trees` needs no lattice.
"""
