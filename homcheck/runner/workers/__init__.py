"""The processes in which engines run.

`pool` and `cluster` hand out tasks, here or on Dask. A worker has two sides: `parent` gives it tasks and
holds it to the limits, and `child` runs inside it. `channel` carries what they say to each other. `process`
starts and ends it, and `suspension` stops it on Ctrl-Z.
"""
