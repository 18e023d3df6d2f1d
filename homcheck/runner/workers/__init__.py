"""The processes in which engines run.

`pool` and `cluster` hand out tasks, here or on Dask. A worker has two sides: `parent` starts, watches and
ends it, and `child` runs inside it. `channel` carries what they say to each other.
"""
