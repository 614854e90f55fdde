"""SVG elements as text.

Looks are attributes, with no style sheet and no ids: office programs ignore the first, and charts
in one notebook would share both.
"""

import re
from html import escape
from unicodedata import east_asian_width

INK, MUTED, RULE, PAPER = "#1c2430", "#5d6878", "#e4e8ee", "#ffffff"

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_LETTER_WIDTH = 6.8


def element(tag: str, content: str = "", **attributes: str | float) -> str:
    """An element around `content`, which is markup.

    >>> element("rect", x=1 / 3, stroke_width=2)
    '<rect x="0.3" stroke-width="2"/>'
    """
    written = "".join(
        f' {name.replace("_", "-")}="{_plain(value) if isinstance(value, str) else pixels(value)}"'
        for name, value in attributes.items()
    )
    return f"<{tag}{written}>{content}</{tag}>" if content else f"<{tag}{written}/>"


def text(words: str, x: float, y: float, **attributes: str | float) -> str:
    """A line of text, centred on `y`."""
    return element("text", _plain(words), x=x, y=y + 4, **attributes)


def title(words: str) -> str:
    """The tooltip of the element that holds it."""
    return element("title", _plain(words))


def path(*steps: str | float, **attributes: str | float) -> str:
    """A path from its commands and coordinates."""
    outline = " ".join(step if isinstance(step, str) else pixels(step) for step in steps)
    return element("path", "", d=outline, **attributes)


def pixels(value: float) -> str:
    """A coordinate, to a tenth of a pixel."""
    return f"{value:.1f}".removesuffix(".0")


def text_width(words: str) -> float:
    """Roughly, since the viewer chooses the font."""
    return sum(map(_letter_width, words))


def fitted(words: str, room: float) -> str:
    """The text, cut short if it needs more room.

    >>> fitted("Pour the foundations", 60)
    'Pour the…'
    """
    for count, letter in enumerate(words):
        room -= _letter_width(letter)
        if room < 0:
            return words[:count].rstrip() + "…"
    return words


def _letter_width(letter: str) -> float:
    if east_asian_width(letter) in "WF":
        return 1.8 * _LETTER_WIDTH
    return _LETTER_WIDTH * (1.7 if letter in "MWmw@" else 1.3 if letter.isupper() else 1)


def _plain(words: str) -> str:
    return escape(_NOT_IN_XML.sub("\ufffd", words))
