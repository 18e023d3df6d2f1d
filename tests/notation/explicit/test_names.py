"""What a name stands for: a parameter, a label, a caption or a variable."""

import pytest
from sides import builder

from homcheck.model import InputError, Poset
from homcheck.model.errors import InputWarning
from homcheck.notation import parse_problem


@pytest.mark.parametrize("word", ["and", "not", "rank", "top", "points", "for", "onto", "sum", r"\le", "$a$"])
def test_a_label_wins_over_a_word_of_the_language(word):
    poset = Poset((word, "other"), ((0, 1),))
    assert parse_problem(poset, 3, [f"xi({word}) = 2"]).domains == (0b100, 0b1110)


@pytest.mark.parametrize("word", ["and", "not", "rank", "top", "points", "if", "mod", "f"])
def test_a_parameter_wins_over_a_word_of_the_language(word):
    made = builder("C3", 3)
    made.add(f"{word} - 1 <= xi({word}) <= {word}", {word: 2})
    assert made.problem().domains == (0b1110, 0b110, 0b1110)


def test_a_caption_is_a_second_name_and_the_identifier_wins():
    poset = Poset(("n0", "n1", "n2", "n3"), (), captions=("Big one", "n0", "7", "(1,2)"))
    where = ["xi(Big one) >= 2", "xi(n0) <= 2", "xi(7) = 1", "xi(1,2) = 3"]
    with pytest.warns(InputWarning, match="n0 is the identifier of one point"):
        assert parse_problem(poset, 3, where).domains == (0b100, 0b1110, 0b10, 0b1000)
    assert parse_problem("C1", poset, ['xi(1) = "Big one"']).domains == (0b10,)


def test_a_chain_keeps_its_captions_from_the_bottom_up():
    target = Poset(("n0", "n1"), ((1, 0),), captions=("high", "low"))
    problem = parse_problem("C1", target, ["xi(1) = high"])
    assert (problem.domains, list(problem.target_poset.captions)) == ((0b100,), ["low", "high"])


def test_a_computed_name_is_never_a_caption():
    poset = Poset((0, 1), (), captions=("1", "2"))
    assert parse_problem(poset, 3, ["xi(i+1) = 1"]).domains == (0b1110, 0b10)


def test_a_shared_caption_is_an_error_when_it_is_used():
    poset = Poset(("p", "q"), (), captions=("same", "same"))
    assert parse_problem(poset, 2, ["xi(p) = 1"]).domains == (0b10, 0b110)
    with pytest.raises(InputError, match="p and q are both displayed as 'same'"):
        parse_problem(poset, 2, ["xi(same) = 1"])


def test_a_variable_is_stated_or_not():
    made = builder("B2", 2)
    made.add("xi(i,…,i) >= j for j in 1..1; xi(k,1) = 1 for all k; xi(1,1) = 1", {})
    written = [[(*x.names, x.written) for x in form.binders] for form in made.stated().texts[0].constraints]
    assert written == [[("i", "nothing"), ("j", "range")], [("k", "name")], []]
