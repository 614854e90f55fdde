"""The key to a Gantt chart."""

from collections.abc import Iterator

from scheduling.charts.axis import Axis
from scheduling.charts.levels import BANDS
from scheduling.charts.shapes import float_shape, preferred_shape, ramp_shape
from scheduling.charts.svg import MUTED, element, text, text_width


def legend(x: float, y: float, *, with_limits: bool) -> Iterator[str]:
    """The colours and the marks on one line."""
    entries = [
        (label, element("rect", x=4, y=-5, width=16, height=10, rx=2, fill=fill))
        for label, fill in BANDS
    ]
    entries.append(("float", float_shape(2, 20, 0)))
    if with_limits:
        entries.append(("preferred duration", preferred_shape(2, 20, 0)))
        entries.append(("ready or due", ramp_shape((1, 0, True), Axis(0, 1, 2, 20), -6, 6)))
    yield text("Satisfaction", x, y, fill=MUTED)
    x += 76
    for label, shape in entries:
        yield element(
            "g", shape + text(label, 25, 0, fill=MUTED), transform=f"translate({x:.0f} {y})"
        )
        x += 38 + text_width(label)
