"""The maps themselves: all of them in turn, or uniformly random ones."""
