"""From syntax trees to a `Problem`: each variable takes every value. `grounder.py` is the way in.

`assignments.py` lists the values of the variables, and `instances.py` makes the term for each, with
`references.py`, `elements.py`, `side.py` and `folding.py`. `tables.py` turns a term on one or two points into
masks, and `conditions.py` gathers the results. `keywords.py` spells out the named constraints,
`further_maps.py` lists maps(…), and `slips.py` finds what was probably not meant.
"""
