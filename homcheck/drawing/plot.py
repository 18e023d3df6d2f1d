"""A table by a statistic as a bar chart in SVG."""

from collections.abc import Callable, Mapping, Sequence
from html import escape

from homcheck.model.digits import to_digits

COLOURS = ("#4285d6", "#e0712c", "#9467bd", "#2ca08c", "#c9a227", "#8c959f")
_WIDTH, _HEIGHT, _LEFT, _TOP, _BOTTOM = 420, 200, 62, 10, 24
_LETTER, _MOST_LETTERS = 7.3, 12


def _rounded(number: int) -> str:
    """Without floats, which a count may be too large for."""
    digits = to_digits(number)
    return digits if len(digits) <= 7 else f"{digits[0]}.{digits[1]}e{len(digits) - 1}"


def bars_svg(tables: Sequence[Mapping[int, int]], keys: Sequence[int], name: Callable[[int], str]) -> str:
    """The tables side by side over `keys`, which rise. A value that is missing between two leaves a gap."""
    tables, span, room = tables[: len(COLOURS)], keys[-1] - keys[0] + 1, _WIDTH - _LEFT - 10
    top = max(number for table in tables for number in (1, *table.values()))
    floor, slot = _HEIGHT - _BOTTOM, room / span
    width = max(1.0, min(slot * 0.8, 48) / len(tables))

    def middle(key: int) -> float:
        return _LEFT + room * (2 * (key - keys[0]) + 1) / (2 * span)

    shapes = []
    for place, (table, colour) in enumerate(zip(tables, COLOURS, strict=False)):
        # Of the bars that fall on one pixel, the tallest is drawn.
        tallest = {round(middle(key)): key for key in sorted(table, key=table.__getitem__) if table[key] > 0}
        for key in sorted(tallest.values()):
            height = max(1.0, (floor - _TOP) * table[key] / top)
            shapes.append(
                f'<rect x="{middle(key) + (place - len(tables) / 2) * width:.1f}" y="{floor - height:.1f}" '
                f'width="{width:.1f}" height="{height:.1f}" fill="{colour}">'
                f"<title>{escape(name(key))}: {_rounded(table[key])}</title></rect>"
            )
    free = 0.0
    for key in keys:
        if middle(key) > free:
            text = text if len(text := name(key)) <= _MOST_LETTERS else f"{text[: _MOST_LETTERS - 1]}…"
            half = len(text) * _LETTER / 2
            if free <= middle(key) - half and middle(key) + half <= _WIDTH:
                shapes.append(f'<text x="{middle(key):.0f}" y="{floor + 16}">{escape(text)}</text>')
                free = middle(key) + half + 12
    for y, text in (_TOP, _rounded(top)), (floor, "0"):
        shapes.append(f'<path d="M{_LEFT - 3} {y}H{_WIDTH - 10}" stroke="#8c959f" stroke-opacity=".5"/>')
        shapes.append(f'<text x="{_LEFT - 6}" y="{y + 4}" text-anchor="end">{text}</text>')
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" class="plot" role="img" aria-label="Bar chart" '
        f'width="{_WIDTH}" height="{_HEIGHT}" viewBox="0 0 {_WIDTH} {_HEIGHT}" font-family="monospace" '
        f'font-size="12" text-anchor="middle" fill="currentColor">{"".join(shapes)}</svg>'
    )
