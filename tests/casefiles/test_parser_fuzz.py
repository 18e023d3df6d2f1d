"""Seeded mutations of valid input give cases or an InputError that knows its place, and nothing else."""

import random

import pytest
from samples import CASE_FILE, POSET_FILES

from homcheck import InputError
from homcheck.adapters.registry import BUILT_IN
from homcheck.casefiles.suite import load_suite

ROUNDS = 150
PIECES = [
    *"()[]{}<>=,;:-+*/^&!?|#%'\"\\ \t\n\n01x_.…⊕₃³−é²٣\x00\x85\ufeff",
    *("dual(", "D(", "H(", "Fence(", "xi(", " in ", "min(", "..", "->"),
    *("&a ", "*a", "<<: ", "- ", "~", "---\n"),
    *("null", "{}", "[]", "file: ", "for: ", "elements: ", "strict", "symmetric", "lower", "9" * 5000),
]
SEEDS = {**POSET_FILES, "p.d6": "&BW?\n&BP?\n", **{f"cases{n}.yaml": CASE_FILE for n in range(12)}}


def mutated(text, rng):
    for _ in range(rng.randint(1, 3)):
        start = rng.randrange(len(text) + 1)
        other = rng.randrange(len(text) + 1)
        piece = rng.choice(["", rng.choice(PIECES), rng.choice(PIECES), text[other : other + 12]])
        text = text[:start] + piece + text[start + rng.choice([0, 0, 1, 1, 3, 20]) :]
    return text


@pytest.mark.parametrize("name", SEEDS)
@pytest.mark.filterwarnings("ignore::homcheck.InputWarning")
def test_only_clean_errors(name, write):
    rng, refused = random.Random(name), 0
    rounds = ROUNDS // 10 if name.endswith(".dot") else ROUNDS  # each DOT file starts a process
    for _ in range(rounds):
        text = mutated(SEEDS[name], rng)
        try:
            assert load_suite([write(name, text.encode())], BUILT_IN).cases, text
        except InputError as error:
            assert (error.file, bool(error.fix), "\n" in str(error)) == (name, True, False), text
            refused += 1
    assert 0 < refused < rounds
