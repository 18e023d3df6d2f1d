"""The family `split`: take a problem apart, and count each component by the method that suits its shape.

Start at `engine`, the interface. It hands a basic problem to `portfolio`, which lets methods `race`.

    elimination/   sums out one point at a time: forests, and small tree-width
    thresholds/    the problem as a 2-CNF, counted by branching or by a sweep
    symmetry/      sums over down-sets up to symmetry: a separator, or intervals
    surjections/   maps that are onto: linear extensions and the order polynomial
    general/       any target and formulas: reductions to basic problems
    search/        any target and formulas: the search over values
    machine/       what compiled code needs: its cache, words, the memo and threads

All methods draw on `components`, `hasse`, `tables`, `weights` and `memory`. NumPy and Numba are imported only
once a method needs them, so that small problems start at once. A module named `…kernel` holds compiled loops.
"""
