"""What the compiled methods stand on.

`compiling` makes kernels, and `words` has the operations that Numba lacks.
`memo` serves the searches over components, and `threads` runs kernels side by side.
"""
