"""From the text of a constraint to its syntax tree, which grounding and the plain evaluator both read.

`syntax.py` defines the nodes and their meaning. `grammar.py` parses, `binding.py` says what each name stands
for, and `names.py` lists the labels that a text can use. The plain evaluator cannot catch a fault in here, so
the tests compare what is read with the same conditions written in Python.
"""
