"""The posets that an expression can name, built as Hasse diagrams with labels.

`named` has the series such as C, B and Tamari, and takes some of them from `coxeter` and `young`.
`constructions` makes new posets from old ones. No engine may import this package.
"""
