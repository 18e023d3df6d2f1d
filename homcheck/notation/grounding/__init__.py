"""From syntax trees to a `Problem`: each variable takes every value. `builder.py` is the way in.

`assignments.py` lists the values of the variables, and `instances.py` makes the term for each, with
`references.py`, `elements.py` and `folding.py`. `tables.py` turns a term on one or two points into masks.
"""
