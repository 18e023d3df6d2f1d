"""From the text of a constraint to its syntax tree, which grounding and the plain evaluator both read.

`syntax.py` defines the nodes and their meaning. `grammar.py` parses, `binding.py` says what each name stands
for, and `points.py` finds the points and values that are named.
"""
