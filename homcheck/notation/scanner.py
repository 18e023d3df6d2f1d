"""A cursor over one line of notation. There are no tokens, since `C3xC3` has no spaces to cut at."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache

from homcheck.model import InputError, limits
from homcheck.model.errors import quote

NAME = r"[^\W\d]\w*"
_SPACE = re.compile(r"\s*")


@lru_cache(maxsize=512)
def _compiled(pattern: str) -> re.Pattern[str]:
    return re.compile(pattern, re.IGNORECASE)


class Scanner:
    def __init__(self, text: str) -> None:
        self.text = text
        self.position = 0
        self._depth = 0

    def skip_spaces(self) -> int:
        """Move to the next character that is no space, and return its position."""
        if spaces := _SPACE.match(self.text, self.position):
            self.position = spaces.end()
        return self.position

    def peek(self, pattern: str) -> re.Match[str] | None:
        """The match after any spaces, in any letter case."""
        return _compiled(pattern).match(self.text, self.skip_spaces())

    def take(self, pattern: str) -> str:
        """Consume the pattern and return its text, which is empty if it is not next."""
        if match := self.peek(pattern):
            self.position = match.end()
        return match[0] if match else ""

    def expect(self, symbol: str) -> None:
        if not self.take(re.escape(symbol)):
            raise self.error(quote(symbol), "Check the brackets and commas.")

    def finish(self, wanted: str, fix: str) -> None:
        if not self.peek(r"\Z"):
            raise self.error(wanted, fix)

    def error(self, wanted: str, fix: str) -> InputError:
        rest = self.text[self.position :].strip()
        found = f"found {quote(rest, 20)}" if rest else "reached the end"
        return InputError(f"expected {wanted} but {found} in {quote(self.text)}", fix)

    @contextmanager
    def nested(self) -> Iterator[None]:
        self._depth += 1
        limits.NESTING.check(self._depth)
        yield
        self._depth -= 1
