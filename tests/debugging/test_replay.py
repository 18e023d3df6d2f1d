"""The cases that the fuzzer makes up."""

from homcheck.casefiles.writing.cases import Statement
from homcheck.debugging.replay import stated
from homcheck.model.errors import collecting
from homcheck.questions.posing import Asked


def test_nobody_is_warned_of_a_made_up_case():
    asked = Asked(up_to=("automorphisms",), by="sum(rank(xi(x)) for x, y in points)")
    with collecting() as warnings:
        case = stated("made up", Statement("A2", "A2", ("xi(i) = 1 or xi(i+1) = 1",), asked))
        assert case.posed.up_to
    assert warnings == []
