"""The family `sat`: one CNF, whose models are enumerated or counted by a #SAT solver.

The engines are `enumeration`, `ganak`, `d4` and `tididi`. `encoding` writes the CNF, with the `codes` of a
target that is no chain. `formulas` adds the constraints with logic, from the gates and numbers of `circuit`.
"""
