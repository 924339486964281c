"""Writing SVG, within the subset that Qt can render too."""

import unicodedata
from html import escape

import numpy as np

from sahhsc_gui.exports.text import one_line
from sahhsc_gui.model.arrays import Floats

FONTS = "Arial, Helvetica, sans-serif"
# Widths in ems of Arial and its look-alikes. They are estimates, so that a drawing needs no font library.
_WIDTHS = {**dict.fromkeys(" .,:;'’!|()-/fijltrI", 0.3), **dict.fromkeys("mwMW%@…", 0.88)}


def text_width(text: str, size: float, bold: bool = False) -> float:
    def em(letter: str) -> float:
        if unicodedata.east_asian_width(letter) in "WF":
            return 1.0
        return _WIDTHS.get(letter, 0.72 if letter.isupper() else 0.56)

    return sum(map(em, text)) * size * (1.09 if bold else 1.0)


def shortened(text: str, width: float, size: float, bold: bool = False) -> str:
    text = one_line(text)
    if text_width(text, size, bold) <= width:
        return text
    ends = np.cumsum([text_width(letter, size, bold) for letter in text])
    return text[: int(np.searchsorted(ends, width - size))].rstrip() + "…"


class Svg:
    """Style is given as keywords, with `_` for the `-` of SVG's attributes."""

    def __init__(self, width: float, height: float, title: str) -> None:
        self.width, self.height = round(width), round(height)
        self._parts = [f"<title>{escape(one_line(title))}</title>"]

    def add(self, tag: str, content: str = "", /, **attributes: str | float) -> None:
        texts = (escape(v) if isinstance(v, str) else f"{round(v, 2):g}" for v in attributes.values())
        written = "".join(
            f' {n.replace("_", "-")}="{text}"' for n, text in zip(attributes, texts, strict=True)
        )
        self._parts.append(f"<{tag}{written}>{escape(content)}</{tag}>" if content else f"<{tag}{written}/>")

    def path(self, lines: list[Floats], *, closed: bool = False, **style: str | float) -> None:
        strokes = (
            "M" + "L".join(f"{x:.1f} {y:.1f}" for x, y in line.tolist()) + "Z" * closed for line in lines
        )
        if lines:
            self.add("path", d="".join(strokes), **{"fill": "none", **style})

    def text(
        self, text: str, x: float, y: float, size: float, ink: str, *, bold: bool = False, halo: str = "",
        anchor: str = "start",
    ) -> None:  # fmt: skip
        """`y` is the baseline."""
        style: dict[str, str | float] = {"x": x, "y": y, "font_size": size, "text_anchor": anchor}
        style |= {"font_weight": "bold"} if bold else {}
        if halo:
            self.add(
                "text", one_line(text), **style, fill=halo, stroke=halo, stroke_width=3, stroke_opacity=0.8
            )
        self.add("text", one_line(text), **style, fill=ink)

    def __str__(self) -> str:
        return (
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{self.width}" height="{self.height}" '
            f'viewBox="0 0 {self.width} {self.height}" font-family="{FONTS}" '
            'stroke-linejoin="round" stroke-linecap="round" role="img">\n'
            + "\n".join(self._parts)
            + "\n</svg>\n"
        )
