"""Every number that steers the choice of a method, with its unit and what it does.

A poor value costs time or reach, and never changes a count. Seconds are nominal: steps are counted and
multiplied by these constants, and no clock is read. `tools/recursion_costs.py` holds them against the clock.
"""

# What the engine takes on.
LONGEST_CHAIN = 16  # values: a longer chain is taken apart like any distributive lattice
MOST_VALUES_ONTO = 6  # values: of a surjection, which takes a count for each set of them
MOST_COEFFICIENTS = 100_000  # down-sets: of the upper part of a table of coefficients
MOST_TARGET_STEPS = 2_000_000  # steps: to go through the target or through one constraint
MOST_PRODUCT_EDGES = 500_000  # edges: of the product of the poset with the target's irreducible points
LARGEST_LAYER = 2000  # points: a layering with a larger layer is not estimated
LARGEST_PEELED = 5000  # points: a larger poset is not peeled
INTERPRETER_BYTES = 50 << 20  # bytes: of the budget, which the interpreter itself takes

# The scheduler.
DOUBT = 1.5  # ratio: an estimate may be too high by so much, and its way is still taken
PLANNING_SHARE = 0.25  # ratio: of the best estimate so far, that the search for a better way may take
PLANNING_KNEE = 4.0  # seconds: past this estimate, that search grows with its square root only
PATIENCE = 0.6  # seconds: of searching, after which a problem with no way in sight is declined
IN_SIGHT = 10  # ratio: a way that misses the limit by less makes the scheduler more patient
MORE_PATIENCE = 2  # ratio: by which it does
OF_INTEREST = 2  # ratio: an estimate is broken off when it is so many times the best
FARTHEST = 1e24  # seconds: an estimate is broken off here in any case
TURN_POWER = 0.7  # exponent: how strongly the search with the lower estimates is preferred
TURN_CEILING = 1e6  # seconds: searches whose estimates are higher all get the same share
FORECAST_FROM = 0.1  # seconds: a longer count is announced to the runner
COEFFICIENT_SECONDS = 1.0  # seconds: for each entry of a table, above which they are counted one by one

# The searches for ways.
BATCH = 6  # layerings: are sorted by their seeming size at a time
BATCH_EDGES = 200_000  # edges: of all passes for one batch, so that a large poset has smaller batches
SMALL_CELLS = 50  # cells: a layering with fewer, beside those for each point, is offered at once
SMALL_CELLS_A_POINT = 10  # cells: that allowance for each point
OF_A_KIND = 8  # upper parts: from one rule
MOST_CANDIDATES = 256  # ways: from single points, or from random eliminations
TALL = 8  # points: a poset with a longer chain is first searched as a dense one
BREADTHS = (1, 4, 16, 64)  # orders: that the search for dense posets keeps, in one run after another
BEAM_SHARE = 0.5  # ratio: of the time for planning, that one such run may take
BEAM_TAPER = 3  # ratio: the steps that remain in such a run are taken to be so much cheaper
CONE_BONUS = 1e-6  # ceilings: for each point below y, which breaks ties for the larger cone
FILL_NOISE = 0.25  # ratio: by which chance may raise a fill, so that eliminations differ
HOPELESS_DEGREE = 24  # points: no larger separator is of use, so the order of the rest does not matter

# What the searches cost.
PASS_SECONDS = 2e-6  # seconds: for a point or an edge, in one pass over the poset
CHOICE_SECONDS = 1e-7  # seconds: for an open choice at one point, as down-sets are estimated
FILL_SECONDS = 8e-7  # seconds: for a neighbour, as a fill is computed
CEILING_SECONDS = 2e-7  # seconds: for a ceiling of a trial with two values
TRIAL_SECONDS = 3e-6  # seconds: for a step of such a trial, beside its ceilings

# The sizes that the estimates rest on.
SAMPLE = 64  # choices: stand for all, when down-sets are estimated
PROMISE_POWER = 0.8  # exponent: n open points are taken to have 2^(PROMISE_BITS n^PROMISE_POWER) down-sets
PROMISE_BITS = 0.8  # bits: the factor in that guess
BITS_A_LIMB = 100  # bits: of the bound from chains, for each 32 bits that a coefficient really takes
LARGEST_TRIAL = 5000  # ceilings: of one sub-poset, past which their growth is extrapolated
RELATED_GROWTH = 0.25  # exponent: that each value above two adds to the ceilings of related points

# What the table of a layer costs.
DOWN_SET_SECONDS = 3e-6  # seconds: to list a down-set
DOWN_SET_POINT_SECONDS = 1e-7  # seconds: more, for each point of its layer
DOWN_SET_BYTES = 1000  # bytes: for a listed down-set and its covers
LAYER_SECONDS = 1e-5  # seconds: for a layer, in Python's integers
CELL_SECONDS = 70e-9  # seconds: for a cell of its table, be it empty or not
CELL_BYTES = 32  # bytes: for such a cell
ENTRY_SECONDS = 500e-9  # seconds: for a coefficient
TERM_SECONDS = 12e-9  # seconds: for a term of a first or a second sum
TERM_LISTING_SECONDS = 150e-9  # seconds: to list such a term, once for a layer
TERM_BYTES = 40  # bytes: for a listed term of a first sum
NESTED_PAIRS = 0.25  # ratio: of all pairs of down-sets, in which the second holds the first
SAMPLED_UP_TO = 0.0125  # seconds: the second sums of a dearer table are guessed, and not sampled
FEW_REMOVED = 20  # down-sets: up to which such a guess takes them to be short
SHORT_SUMS = 2  # ratio: by which short second sums make a table dearer
LONG_SUMS = 20  # ratio: by which long ones do
NUMPY_SECONDS = 0.05  # seconds: to load NumPy, whether or not it is loaded
ARRAY_LAYER_SECONDS = 1e-4  # seconds: for a layer, in NumPy
ARRAY_POINT_SECONDS = 6e-6  # seconds: for each of its points, in each strip
ARRAY_STRIP = 64  # down-sets: in a typical strip
ARRAY_CELL_SECONDS = 1.2e-8  # seconds: for a limb of a cell
ARRAY_CELL_BYTES = 3  # bytes: for a limb of a cell
ARRAY_SHAPE_BYTES = 2  # bytes: for a cell, once for all equal layers
STRIP_CELLS = 1 << 20  # cells: that are worked on at a time, so that they stay in the cache
NARROWEST_STRIP = 16  # columns: of a strip of a tall table
WIDEST_STRIP = 256  # columns: of such a strip; a table with more rows than this is tall

# What a peeling costs. A row is one word of the ceilings for one value.
PEEL_SECONDS = 1e-4  # seconds: for a point
PEEL_ROW_SECONDS = 5e-6  # seconds: for each row at a point
PEEL_TERM_SECONDS = 20e-9  # seconds: for a term
PEEL_TERM_ROW_SECONDS = 7e-9  # seconds: for each row of a term
SPARE_ROWS = 1.5  # words: that a sub-poset takes for each value, beside one for 64 points
CHILDREN_POWER = 0.7  # exponent: of the number of components, by which the terms grow
CACHED_TERMS = 3e5  # terms: more cost double, as they leave the cache and their numbers are long
KEPT_TERM_BYTES = 3  # bytes: for a term, until the end of the count
WORKING_TERM_BYTES = 60  # bytes: for a term of the point in hand
WORKING_ROW_BYTES = 20  # bytes: more, for each of its rows
OVERRUN = 4  # ratio: a running peeling stops when its steps add up to so many times the budget
MANY_CEILINGS = 1000  # ceilings: from so many on, a small component drops its repeats first
