import pickle

import pytest

from homcheck.model import InputError
from homcheck.model.errors import InputWarning, collecting, located, quote, suggest, warn


@pytest.mark.parametrize(
    ("outer", "inner", "own", "place"),
    [
        (("a", 1), ("b", 2), None, "b:2: "),
        (("a", 1), ("b", None), None, "b: "),
        (("a", 1), (None, 2), None, "a:2: "),
        (("a", 1), (None, None), None, "a:1: "),
        (("a", 1), (None, 2), 3, "a:3: "),
        ((None, None), (None, None), None, ""),
    ],
)
def test_errors_and_warnings_get_the_innermost_place(outer, inner, own, place):
    with collecting() as found, pytest.raises(InputError) as caught, located(*outer), located(*inner):
        warn("cause", "Fix.", own)
        raise InputError("cause", "Fix.", line=own)
    assert [str(one) for one in (*found, pickle.loads(pickle.dumps(found[0])), caught.value)] == [
        place + "cause. Fix."
    ] * 3


def test_a_warning_that_nobody_collects_is_pythons():
    with collecting(), located("a", 1):
        pass
    with pytest.warns(InputWarning, match=r"^cause\. Fix\.$") as found:
        warn("cause", "Fix.")
    assert found[0].filename == __file__


def test_quotes_and_suggestions():
    assert [quote("x" * 60), quote("x" * 61), quote("a\n")] == [
        repr("x" * 60),
        repr("x" * 59 + "…"),
        r"'a\n'",
    ]
    assert suggest("STRCIT", ["onto", "Strict"]) == "Did you mean 'Strict'?"
    assert suggest("z", []) == "There are none to choose from."
    letters = ", ".join(map(repr, "abcdefghijklmnop"))
    assert suggest("z", "abcdefghijklmnop") == f"Use one of {letters}."
    assert suggest("z", "abcdefghijklmnopq") == f"Use one of {letters}, …"
