"""The transfer from point to point, for posets that are no product, for pairs and for any target.

The points get their values one at a time. All that the future needs of a partial map is which values it
bans at each point of the frontier, so a vector holds a count for each such state. Under the order alone
the states are a lattice of maps from the frontier, not from the whole poset.

A `network` and an order of its points give a `schedule` of steps. A `run` takes the states through them, in
plain Python or as `hashed_states` with the compiled `kernel`. `ordering` looks for good orders, and `method`
divides the time between looking and counting.
"""
