"""From cases to verdicts.

`project` layers the flags on a project's `defaults`, which gives the `settings`. `runner` then holds a
`contest` for each case, and sends its tasks to the `workers` unless the `store` has their results. The
`verdict` on a case is a function of those results, and the `gate` says whether the whole run passes.
"""
