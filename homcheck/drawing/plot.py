"""A table by a statistic as a bar chart in SVG."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from html import escape

from homcheck.drawing.svg import LETTER
from homcheck.model.digits import to_digits

COLOURS = ("#4285d6", "#e0712c", "#9467bd", "#2ca08c", "#c9a227", "#8c959f")
_WIDTH, _HEIGHT = 420, 200
_LEFT, _RIGHT, _TOP, _FLOOR = 62, _WIDTH - 10, 10, _HEIGHT - 24  # the edges of the area of the bars
_WIDEST_GROUP = 48  # of the bars over one key
_MOST_LETTERS, _CAPTION_GAP = 12, 12


def _rounded(number: int) -> str:
    """Without floats, which a count may be too large for."""
    digits = to_digits(number)
    return digits if len(digits) <= 7 else f"{digits[0]}.{digits[1]}e{len(digits) - 1}"


def _captions(wanted: Iterable[tuple[float, int]], name: Callable[[int], str]) -> Iterator[str]:
    """The name of each key under its place, from left to right, where there is room for it."""
    free = 0.0
    for x, key in wanted:
        if x > free:
            text = name(key)
            text = text if len(text) <= _MOST_LETTERS else f"{text[: _MOST_LETTERS - 1]}…"
            half = len(text) * LETTER / 2
            if free <= x - half and x + half <= _WIDTH:
                yield f'<text x="{x:.0f}" y="{_FLOOR + 16}">{escape(text)}</text>'
                free = x + half + _CAPTION_GAP


def bars_svg(tables: Sequence[Mapping[int, int]], keys: Sequence[int], name: Callable[[int], str]) -> str:
    """The tables side by side over `keys`, which rise. A value that is missing between two leaves a gap."""
    tables, span, room = tables[: len(COLOURS)], keys[-1] - keys[0] + 1, _RIGHT - _LEFT
    top = max(number for table in tables for number in (1, *table.values()))
    width = max(1.0, min(room / span * 0.8, _WIDEST_GROUP) / len(tables))

    def middle(key: int) -> float:
        return _LEFT + room * (2 * (key - keys[0]) + 1) / (2 * span)

    shapes = []
    for place, (table, colour) in enumerate(zip(tables, COLOURS, strict=False)):
        # Of the bars that fall on one pixel, the tallest is drawn.
        tallest = {round(middle(key)): key for key in sorted(table, key=table.__getitem__) if table[key] > 0}
        for key in sorted(tallest.values()):
            height = max(1.0, (_FLOOR - _TOP) * table[key] / top)
            shapes.append(
                f'<rect x="{middle(key) + (place - len(tables) / 2) * width:.1f}" y="{_FLOOR - height:.1f}" '
                f'width="{width:.1f}" height="{height:.1f}" fill="{colour}">'
                f"<title>{escape(name(key))}: {_rounded(table[key])}</title></rect>"
            )
    shapes += _captions(((middle(key), key) for key in keys), name)
    for y, text in (_TOP, _rounded(top)), (_FLOOR, "0"):
        shapes.append(f'<path d="M{_LEFT - 3} {y}H{_RIGHT}" stroke="#8c959f" stroke-opacity=".5"/>')
        shapes.append(f'<text x="{_LEFT - 6}" y="{y + 4}" text-anchor="end">{text}</text>')
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" class="plot" role="img" aria-label="Bar chart" '
        f'width="{_WIDTH}" height="{_HEIGHT}" viewBox="0 0 {_WIDTH} {_HEIGHT}" font-family="monospace" '
        f'font-size="12" text-anchor="middle" fill="currentColor">{"".join(shapes)}</svg>'
    )
