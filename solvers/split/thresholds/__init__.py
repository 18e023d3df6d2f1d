"""The maps as the models of a 2-CNF in the variables "xi(x) > t", which `formula` builds.

`branching` counts them component by component. `sweep` counts them on all branches at once, in one of the
`orders`, which `plans` turns into steps. `estimates` says about how many there are.
"""
