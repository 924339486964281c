"""Users' text in formats that cannot hold every character."""

_SIGNS = {code: 0x2400 + code for code in range(32) if chr(code) not in "\t\n\r"}
_UNWRITABLE = dict.fromkeys([*range(0x7F, 0xA0), *range(0xD800, 0xE000), 0xFFFE, 0xFFFF], 0xFFFD)
_VISIBLE = _SIGNS | _UNWRITABLE


def visible(text: str) -> str:
    """Control characters, which XML forbids and terminals obey, become their Unicode signs, such as ␇."""
    return text.translate(_VISIBLE)


def one_line(text: str) -> str:
    return " ".join(visible(text).split())
