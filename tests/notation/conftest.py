import pytest

from homcheck.model import InputError, limits
from homcheck.model.errors import collecting


@pytest.fixture
def at_limit(monkeypatch):
    """Checks that some work needs exactly this much of a limit."""

    def at_limit(module, name, amount, work):
        monkeypatch.setattr(module, name, limits.Limit(amount, name, ""))
        with collecting():
            work()
            monkeypatch.setattr(module, name, limits.Limit(amount - 1, name, ""))
            with pytest.raises(InputError, match=name):
                work()

    return at_limit
