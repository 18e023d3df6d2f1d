"""The `lattice` family: vectors of counts, carried across lattices of down-sets.

Begin with `engine`. It turns a problem into an `instance`, which the `scheduler` simplifies by the
`reductions`. Then `costs` chooses among the rows of `methods` that apply, by the numbers in `tuning`:

    forest       covers and pairs that form a tree
    zeta         multichains of down-sets, and products with a tree
    cubes        products with C2^4
    transfer     any problem, one point at a time
    extensions   linear extensions

`posets` and `tables` have what the methods derive from the covers and the pairs. Small problems stay in plain
Python, so a module that needs NumPy or Numba (`resources`, `compilation` and those that import them) is
imported only when it is used.
"""
