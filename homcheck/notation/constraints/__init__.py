"""From the text of a constraint to its syntax tree, which grounding and the plain evaluator both read.

`syntax.py` defines the nodes and their meaning. `grammar.py` parses what `latex.py` has spelled out,
`binding.py` says what each name stands for, and `names.py` lists the labels that a text can use. The plain
evaluator cannot catch a fault in here, so the tests compare what is read with the same conditions in Python.
"""
