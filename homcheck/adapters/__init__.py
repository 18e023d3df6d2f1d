"""Which engines there are, and how each kind is called."""
