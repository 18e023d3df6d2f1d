"""The questions about a set of maps: how each is posed, and how an engine that only counts answers it.

`posing` turns a written question into the model's `Question`, once for each case. `answering` runs in a
worker, and hands the question to its reduction: `statistics`, `polynomial`, `coefficients` or
`symmetry.orbits`. All families share these reductions, so their agreement does not check them.
"""
