"""Lists in brackets, from JSON or a printout. `parser` makes `values` of them, which `lists` reads."""
