"""Finding a wrong count and its cause: the work behind `fuzz`, `explain` and `run --spot-checks`.

Drawing: `trials` draws cases from a seed, as problems (`random_problems`, `all_posets`) or as text
(`random_text`).

Checking: `fuzzing` runs them, and `pacing` spares slow engines. An engine is checked by the other engines and
by `laws`. The code that all engines share is checked by `misreadings`, against the plain `witnesses`
and against a `relabelling`. `spot_checks` tests slices of a large case.

Reporting: `failures` takes what a campaign found through `shrinking`, which tries `simplifications`.
`explanation` traces a failure to one map, and `replay` writes it as a case file.
"""
