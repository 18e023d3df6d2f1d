"""The statements of the paper as functions on labelled posets. `homcheck.recursion` exports them.

Section 3 is in `vertical_sums` and `links`, section 4.1 in `products`, and section 4.2 in `triangles`.
`subsets` and `ranges` check their arguments. They call the engine for coefficients, and it never calls them.
"""
