"""The parts of `tools/mutate.py`. docs/mutation.md gives the method.

`scope` names the code and its tests, and `mutants` makes the changes. `session` runs them: `schedule` picks
the tests for a mutant, `planting` puts it in, and a `child` process runs those tests. `memory` keeps the
results between runs, and `report` prints them.
"""
