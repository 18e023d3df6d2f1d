"""Count the down-sets of a poset with a product structure, by a sum with one term for each orbit.

`separator` sums over the down-sets of a middle layer, and `intervals` over pairs of down-sets of a factor.
`automorphisms` finds the group, and `orbits_kernel` lists one down-set from each orbit.
"""
