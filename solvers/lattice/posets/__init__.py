"""What this family derives from the covers of a poset, with no algorithm of the shared model.

`diagram` has orders, closures and constructions, and `down_sets` lists or numbers the lattice of down-sets.
`factors` and `isomorphisms` find the structure that the methods exploit.
"""
