"""The questions about a set of maps: how each is posed, and how an engine that only counts answers it."""
