"""Lists in brackets: JSON, and what Python, Sage, NumPy, Macaulay2 and Mathematica print.

`reader` gets `values` from JSON or from `parser`. `lists` and `dictionaries` decide which poset they are.
"""
