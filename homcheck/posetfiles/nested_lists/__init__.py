"""Lists in brackets: JSON, and what Python, Sage, NumPy, Macaulay2 and Mathematica print.

`parser` turns a printout into lists, and `reader` decides which poset the lists of either source describe.
"""
