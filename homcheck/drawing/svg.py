"""A Hasse diagram as SVG."""

from collections.abc import Sequence
from html import escape
from itertools import zip_longest

from homcheck.drawing.layout import lay_out
from homcheck.drawing.marks import FILLS, marks
from homcheck.model import Problem

LETTER = 7.3
"""The width of a letter in the monospace font of size 12. All lengths are in pixels."""
_HEIGHT, _PADDING = 22, 12  # of a point's box
_GAP, _MARGIN = 14, 10  # between boxes, and round the picture
_LEAST_STEP, _MOST_STEP = 56, 140  # from one layer to the next
_MOST_LETTERS = 28


def _shades(problem: Problem, values: Sequence[int]) -> list[str]:
    """The higher a value lies in the target, the deeper its blue."""
    levels = problem.order.levels if problem.order else range(problem.target)
    top = max(1, max(levels))
    depths = (levels[value - 1] / top for value in values)
    return [f"#{round(246 - 140 * depth):02x}{round(250 - 80 * depth):02x}ff" for depth in depths]


def _shortened(text: str) -> str:
    """The end is kept, since a point's values stand there."""
    return text if len(text) <= _MOST_LETTERS else f"{text[:12]}…{text[-15:]}"


def _edge(route: Sequence[int], x: Sequence[float], y: Sequence[float]) -> str:
    """A path from the top of the lower box to the foot of the upper one, upright within each layer."""
    lower, *bends, upper = route
    stops = [(x[lower], y[lower] - _HEIGHT / 2)]
    stops += [(x[bend], y[bend] + side * _HEIGHT / 2) for bend in bends for side in (1, -1)]
    stops.append((x[upper], y[upper] + _HEIGHT / 2))
    return "M" + "L".join(f"{a:.0f} {b:.0f}" for a, b in stops)


def hasse_svg(problem: Problem, values: Sequence[int] = ()) -> str:
    """With the `values` of a map, the colours show those, and a constrained point has a heavy outline."""
    points = marks(problem, values)
    fills = _shades(problem, values) if values else [FILLS[kind] for _, kind in points]
    heavy, light = 'stroke="#d98200" stroke-width="2"', 'stroke="#57606a"'
    outlines = [heavy if values and kind != "free" else light for _, kind in points]
    texts = [_shortened(text) for text, _ in points]
    widths = [max(_HEIGHT, LETTER * len(text) + _PADDING) for text in texts]
    places, layer, routes = lay_out(problem.poset, widths, _GAP)
    x = [place + _MARGIN for place in places]
    width = max((place + w / 2 for place, w in zip_longest(x, widths, fillvalue=0)), default=0) + _GAP
    top = max(layer, default=0)
    step = min(_MOST_STEP, max(_LEAST_STEP, width / 8))  # wide layers need steep edges
    y = [_MARGIN + _HEIGHT / 2 + (top - level) * step for level in layer]
    height = 2 * _MARGIN + _HEIGHT + top * step
    edges = "".join(_edge(route, x, y) for route in routes)
    nodes = "".join(
        f'<g><title>{escape(whole)}</title><rect x="{x[n] - w / 2:.0f}" y="{y[n] - _HEIGHT / 2:.0f}" '
        f'width="{w:.0f}" height="{_HEIGHT}" rx="{_HEIGHT // 2}" fill="{fills[n]}" {outlines[n]}/>'
        f'<text x="{x[n]:.0f}" y="{y[n] + 4:.0f}">{escape(text)}</text></g>\n'
        for n, ((whole, _), text, w) in enumerate(zip(points, texts, widths, strict=True))
    )
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" class="hasse" role="img" aria-label="Hasse diagram" '
        f'width="{width:.0f}" height="{height:.0f}" viewBox="0 0 {width:.0f} {height:.0f}" '
        f'style="min-width:{0.6 * width:.0f}px" '  # a page may shrink it this far, and then has to scroll
        'font-family="monospace" font-size="12" text-anchor="middle" fill="#1f2328">\n'
        '<rect width="100%" height="100%" fill="#fff"/>\n'
        f'<path d="{edges}" fill="none" stroke="#8c959f"/>\n{nodes}</svg>\n'
    )
