"""Files of rows: lists of edges, relations with order signs, 0/1 matrices and adjacency lists.

`cells` cuts the lines into rows, and `reader` decides what the rows are. A header, a size line or the index
of a data frame looks like data, so each has a module that recognises it or names both readings.
"""
