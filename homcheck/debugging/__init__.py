"""Finding a wrong count and its cause: the work behind `fuzz`, `explain` and `run --spot-checks`.

`trials` draws cases from a seed, as problems (`random_problems`) or as text (`random_text`), and `fuzzing`
runs them. An engine is checked by the other engines and by `laws`. The code that all engines share is
checked by `misreadings`, against the plain `witnesses`. A failure goes through `shrinking`, `explanation`
traces it to one map, and `replay` writes it as a case file. `spot_checks` tests slices of a large case.
"""
