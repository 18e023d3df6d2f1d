"""The family `cp`: one integer variable for each point, enumerated by OR-Tools.

The engines are `original` and `cpsat`, and both solve the same `model`. `flattening` translates a problem
into calls of its `builder`, starting from what `points` knows beforehand.
"""
