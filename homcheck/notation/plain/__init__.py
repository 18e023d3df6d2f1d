"""The plain evaluator, which is the second witness for grounding. `evaluator.py` is the way in.

It decides one map from the syntax tree, the labels and the covers. It repeats grounding's work on purpose, so
neither may import the other.
"""
