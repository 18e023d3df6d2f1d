"""The plain evaluator, which is the second witness for grounding. `evaluator.py` is the way in.

It decides one map from the explicit form, the labels and the covers. It repeats the work of grounding and of
`explicit/evaluation.py` on purpose, so it may import neither.
"""
