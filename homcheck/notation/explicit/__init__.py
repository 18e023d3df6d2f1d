"""The explicit form of a constraint, which is the one place where its meaning is settled. Start at `form.py`.

`elaboration.py` makes that form from a syntax tree, with `names.py`, `terms.py` for the rules of sorts,
`ranges.py` for the variables, `laws.py` for the named laws and `guards.py` for points that may not exist.
`sides.py` holds the posets that are sorts. `evaluation.py` works out what does not depend on the map,
`printing.py` writes the form as text, and `suspects.py` and `omissions.py` warn of likely slips.
"""
