"""Counting maps up to symmetry.

When a case is posed, `groups` finds generators, `actions` settles what they move, and `invariance` checks
that they preserve the constraints. In a worker, `orbits` applies Burnside's lemma to the classes that
`conjugacy` finds, after `pieces` has taken a huge group apart. `automorphisms` and `permutations` serve
both stages.
"""
