"""Sum out one point at a time. Any constraint on two points will do, but the graph must be narrow.

`forest` takes the components without a cycle. `buckets` takes the others, in one of the `orders`.
"""
