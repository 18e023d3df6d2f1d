"""From explicit forms to a `Problem`: each variable takes every value. `grounder.py` is the way in.

`instances.py` makes the ground term for each assignment, with `folding.py`. `tables.py` turns conditions on
one or two points into masks.
"""
