"""Files of rows: lists of edges, relations with order signs, 0/1 matrices and adjacency lists.

`cells` cuts the lines into rows, and `reader` decides between `matrices` and `edges`. A header, a size line
or the index of a data frame looks like data, so for each a module recognises it or names both readings.
"""
