"""The numbers that steer the choice of a method and of an order, each with its unit and what it does.

A poor value costs time or reach, and never changes a count. Seconds are nominal: steps are counted and
multiplied by these constants, and no clock is read. Bounds that exactness rests on stand beside their proofs.
"""

# The scheduler.
PLAIN_SECONDS = 0.004  # seconds: that each method may spend in plain Python, to spare NumPy and Numba
MOST_OMISSIONS = 32  # terms: of inclusion and exclusion; with more, a method keeps track of the values taken
FEW_CYCLES = 4  # cycles: of a Hasse diagram whose extensions may still come from the order polynomial
QUICK_TREE = 0.1  # seconds: a tree that takes less is counted without a look at other methods
SMALLER_TARGETS = 3  # ratio: the targets up to m together cost m over this, times the largest
PRODUCT_HANDICAP = 8  # ratio: on a product the transfer rarely wins, so its seconds count so many times
GROWTH = 2  # ratio: a method may spend so many times the estimate of the next one
MEMORY_BIAS = 10  # ratio: a refusal names memory unless time lacks so many times as badly
MARGIN_BYTES = 32 << 20  # bytes: that are left for the interpreter
THREAD_SECONDS = 0.002  # seconds: less work does not pay for starting threads

# The limits of the searches for structure.
MOST_PARTIAL_MAPS = 2000  # maps: that the search for symmetries keeps
MOST_CORNERS = 300_000  # pairs: of covers at one point, that the search for factors looks at
MOST_IRREDUCIBLE = 1000  # points: the irreducible ones of a target that is taken apart
MOST_PRODUCT_POINTS = 200_000  # points: of the product of the poset with those

# Trees.
SHUFFLE_SECONDS = 1e-7  # seconds: for a pair of points, in the linear extensions of a tree
VALUE_SECONDS = 1e-7  # seconds: for a value of a point of a tree
VALUES_A_SUM = 16  # values: of a table, that cost as much as one running sum

# Zeta transforms.
NODE_SECONDS = 1.2e-6  # seconds: for a node of a decision diagram
ENTRY_SECONDS = 6e-9  # seconds: for an entry of its tables
COVER_SECONDS = 8e-10  # seconds: for a cover in a zeta transform
DOWN_SET_BYTES = 12  # bytes: for a down-set at least, a word of a vector and an entry of a table
NODE_BYTES = 200  # bytes: for a node of a decision diagram
SURVEY_DOUBT = 12  # ratio: of an allowance to the part that a survey of the lattice may take
SURVEY_GROWTH = 1.5  # ratio: of the nodes of one survey to those of the one before
FIRST_LOOK = 1000  # nodes: that a survey always builds
LAST_LOOK = 100_000  # nodes: that it builds to say how far off a lattice is
PLAIN_DOWN_SET_SECONDS = 6e-7  # seconds: for a down-set, in plain Python
PLAIN_COVER_SECONDS = 4e-8  # seconds: for a cover in one pass, in plain Python
WINDOW_WORDS = 1 << 25  # words: of a limb of a vector whose powers can be taken a few at a time
ZETA_PIECE = 1 << 18  # down-sets: that one thread takes at a time
VECTOR_PIECE = 1 << 17  # words: that stay in the processor's cache
WORD_SECONDS = 1e-9  # seconds: for a word of a vector
WEIGHING_SECONDS = 1e-8  # seconds: to move a word to another power

# Cubes.
TERM_SECONDS = 2e-9  # seconds: for a term of the sum for a cube
MIRROR_TERM_SECONDS = 6e-9  # seconds: for a term of the sum for a mirrored cube
CUBE_SETUP_SECONDS = 0.001  # seconds: to classify the intervals of a small lattice
PAIR_BYTES = 200  # bytes: in all tables, for a pair of down-sets
INTERVAL_TERMS = 50_000  # terms: that take as long as it does to prepare an interval
CUBE_PIECE = 1_000_000  # terms: that one thread takes at a time

# Paths.
PLAIN_STEP_SECONDS = 1.5e-7  # seconds: for a down-set and a point, in plain Python
FACTORIAL_PAIRS = 4000  # pairs: of points, whose factorials cost as much as one such step
LEVEL_SECONDS = 1e-5  # seconds: for a level and a point, in NumPy
STEP_SECONDS = 3e-9  # seconds: for a down-set and a point, in NumPy
LANE_SECONDS = 2e-8  # seconds: for a down-set and a prime
SHARING = 200  # down-sets: that a large decision diagram is taken to have for each node
FEW_STEPS = 1 << 16  # steps: from one level to the next, whose memory is not worth a look
RESIDUE_SECONDS = 3e-9  # seconds: for a step and a prime, as threads are decided on

# The transfer.
PLAIN_STATE_SECONDS = 3e-7  # seconds: for a state in a step, in plain Python
STATE_SECONDS = 2e-8  # seconds: for a state in a step, compiled
PLAN_SECONDS = 3e-6  # seconds: to plan for a point or a link
FIRST_SCALE = 0.5  # ratio: of the logarithm of the states to the frontier, as a first guess
TRUST = 8  # logarithms: that guess weighs as much as sizes whose estimates add up to this
HIGH_STEP = 0.8  # ratio: of the largest estimate, from which a step corrects the guess
LOOK_GROWTH = 1.3  # ratio: of the work done at one forecast to that at the one before
CLAIM = 8  # ratio: to its work so far, of the most that it claims against other methods
TELLING = 1 << 15  # states: from so many on, a forecast may end the count
FORECAST_DOUBT = 1.5  # ratio: by which a forecast must pass the budget for that
DOUBT_POWER = 0.3  # exponent: by which that doubt grows with the states that are yet unseen
SWITCH = 1.5  # ratio: another order must promise to be so many times as quick as the one under way
CACHED_BITS = 1 << 27  # bits: of the tables that are kept in their packed form
PART_STATES = 1 << 13  # states: of a part that is worked on at a time
DEAL_STEPS = 8  # steps: at most, from one dealing of the states into parts to the next
SAMPLE = 2048  # states: that show how finely some bits divide them all
SLAB = 1 << 22  # words: that are allocated at a time
SHORT_ARRAY = 1 << 17  # entries: of an array whose memory is not worth a look
SORTING_SECONDS = 2e-9  # seconds: to find the part of a state
DEALING_SECONDS = 1e-8  # seconds: to move it there

# The search for an order of the transfer.
FIRST_SEARCH = 0.004  # seconds: of the first round; each later one takes as long as all before it
SEARCH_SHARE = 0.2  # ratio: of the time that the best order would still need
EARLY_SEARCH = 64  # ratio: to the count's own work, of the search while the states are few
HOPELESS = 30  # ratio: of a forecast to the budget, from which the search is cut short
HOPELESS_SEARCH = 0.6  # seconds: that it then gets
SIMPLE_ROUNDS = 4  # rounds: the first ones, which offer a simple order as well
MOST_ANNEALED = 1500  # points: of a poset whose orders are annealed
CUT_SECONDS = 3e-7  # seconds: to estimate a cut
LINK_SECONDS = 3e-9  # seconds: more, for each link
ANNEALING_POWER = 0.4  # exponent: of the numbers of states, whose sum is lowered
ANNEALING_HOT = 1.0  # mean terms: of that sum, the first temperature
ANNEALING_COLD = 0.05  # mean terms: the last temperature
ANNEALING_REACH = 40  # places: without a gain, after which a slide ends
ANNEALED_KEPT = 4  # orders: that are carried from one round to the next
MOST_POLISHED = 320  # points: of a poset whose orders are polished by trials with two values
POLISH_SECONDS = 0.05  # seconds: shorter rounds would not repay the polishing
POLISH_SHARE = 0.75  # ratio: of a round that goes to it
POLISHED_KEPT = 2  # orders: that are carried from one round to the next
TRIAL_STATE_SECONDS = 1.5e-8  # seconds: for a state in a step of a trial
TRIAL_WORD_SECONDS = 3e-9  # seconds: more, for each of its words
TARGET_POWER = 1.2  # exponent: of log2(target), by which the real states exceed a trial's
POLISHING_POWER = 0.6  # exponent: of the estimates, whose sum is lowered
POLISHING_HOT = 1.2  # mean terms: of that sum, the first temperature
POLISHING_COLD = 0.15  # mean terms: the last temperature
POLISHING_REACH = 12  # places: without a gain, after which a slide ends
