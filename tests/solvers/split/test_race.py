"""The race of the methods, and their shares of the memory."""

import pytest

from homcheck.model import Budget, Unsupported
from homcheck.model.declines import TooSlow
from homcheck.solvers.split.memory import Memory
from homcheck.solvers.split.race import Outlook, race

BUDGET = Budget()


def test_a_share_of_the_memory_comes_back():
    memory = Memory(BUDGET)
    most = memory.spare
    with memory.share() as first:
        first(most - 10)
        with pytest.raises(MemoryError), memory.share() as second:
            second(10)
            second(11)
        first(most)
    assert memory.spare == most


def test_a_race_goes_on_when_a_method_gives_up():
    def method(needed, result):
        yield needed
        if result is None:
            raise MemoryError("full")
        return result

    assert race([method(1, None), method(3, 30), method(2, 20)], 10) == 20
    with pytest.raises(MemoryError, match="full"):
        race([method(1, None)], 10)
    with pytest.raises(Unsupported):
        race([method(100, 1)], 10)


def test_a_search_is_not_given_up_while_a_few_branches_cut_it_into_pieces():
    assert Outlook(1500, BUDGET).seconds_left(1, 200, path=[1500, 1480, 1470, 290, 250]) <= 60
    with pytest.raises(TooSlow):
        Outlook(1500, BUDGET).seconds_left(1, 200, path=range(1500, 200, -30))
