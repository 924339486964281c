"""From bytes to text."""

import codecs
import re

from sahhsc_gui.files.importing.settings import Ambiguity, Answer
from sahhsc_gui.model.errors import InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
# A table has too few words for statistics, so the Latin code pages are told apart by their letters.
_ALPHABETS = (
    ("cp1252", "àáâãäåæçèéêëìíîïñòóôõöøùúûüßºª"),
    ("cp1254", "âçğıİîöşûü"),
    ("cp1250", "áäăâąćčçďđéěęíîĺľłńňóôöőŕřśšşťţúůüűýźżž"),
    ("mac_roman", "àáâãäåæçèéêëíîïñóôöøúüß"),
    ("cp850", "àáâãäåæçèéêëíîïñóôöøúüß"),
)
_OTHER_PAGES = [
    "cp1251",
    "cp1256",
    "cp1253",
    "cp1255",
    "cp1257",
    "cp932",
    "gb18030",
    "cp949",
    "big5",
    "cp1252",
]
# East Asian code pages can decode each other's bytes, but only into rare characters. Each has its everyday
# characters, and its kana and signs, in blocks of their own: these are their first bytes.
_EVERYDAY = {
    "cp932": ("shift_jis", range(0x81, 0x99)),
    "cp949": ("euc_kr", (0xA1, 0xA3, *range(0xB0, 0xC9))),
    "gb18030": ("gb2312", (0xA1, 0xA3, *range(0xB0, 0xD8))),
    "big5": ("big5", (0xA1, *range(0xA4, 0xC7))),
}
_EVERYDAY_SHARE = 0.85
_TELLING_COUNT = 8
"""With this many characters, chance no longer keeps a text inside the small Korean block."""
_SIGNS = "€£¥°–—‘’“”…·×\xa0"
_INVISIBLE = "\ufeff\u200b\u200e\u200f\x1a"


def decode(file: str, data: bytes, encoding: str | None) -> tuple[str, tuple[str, ...]]:
    """The text with plain line ends, and a note if its code page had to be guessed."""
    chosen = _marked(data) or encoding
    # One answer must serve a folder in which only some files are in a legacy code page.
    if not _marked(data) and b"\0" not in data and _is_utf8(data):
        chosen = "utf-8"
    if chosen is None and _is_mostly_utf8(data):
        chosen = "utf-8"
    guessed = chosen is None
    chosen = chosen or _code_page(file, data)
    try:
        text = data.decode(chosen)
    except UnicodeError as error:
        line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        raise InputError(
            f"{file}, row {line}: this is not {chosen} text. Name its encoding with --encoding."
        ) from error
    if re.search(r"[\x00-\x08]", text[:65536]) or "\0" in text:
        raise InputError(f"{file}: this is not text, a workbook or GeoJSON, or it is damaged.")
    for sign in _INVISIBLE:
        text = text.replace(sign, "")
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if guessed and (word := re.search(r"\w{0,20}[^\x00-\x7f]\w{0,20}", text)):
        return text, (
            f"Not UTF-8: read as {chosen}, which gives {word[0]!r}. If that is wrong, set the encoding.",
        )
    return text, ()


def _marked(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    even, odd = data[:2000:2], data[1:2000:2]
    for high, low, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if high.count(0) > len(high) / 3 > 5 * low.count(0):
            return encoding
    return None


def _is_utf8(data: bytes) -> bool:
    try:
        return data.isascii() or bool(data.decode())
    except UnicodeDecodeError:
        return False


def _is_mostly_utf8(data: bytes) -> bool:
    """Read in a code page, such a file would have most of its names garbled."""
    text = data[: 2**20].decode(errors="replace")
    faults = text.count("\ufffd")
    return len(text) - len(text.encode("ascii", "ignore")) - faults > 2 * faults


def _code_page(file: str, data: bytes) -> str:
    sample = b" ".join(re.findall(rb"[A-Za-z]{0,20}[\x80-\xff][A-Za-z\x80-\xff]*", data[: 2**18])[:2000])
    if not re.search(rb"[\xc0-\xff]{4}", sample):
        for encoding, alphabet in _ALPHABETS:
            text = sample.decode(encoding, "replace")
            foreign = {sign for sign in text if not sign.isascii()} - {*alphabet, *alphabet.upper(), *_SIGNS}
            if not foreign and not re.search(r"[a-z][À-Þ£¥…]|[£¥][^\W\d]", text):
                return encoding
    from charset_normalizer import from_bytes

    best = from_bytes(sample, cp_isolation=_OTHER_PAGES).best()
    return _east_asian(file, data, best.encoding if best else "latin-1")


def _east_asian(file: str, data: bytes, guess: str) -> str:
    """The guess of the statistics, unless everyday characters speak for another code page."""
    lines = data[: data.rfind(b"\n", 0, 2**18) + 1] if len(data) > 2**18 else data
    fitting = {page: text for page in _EVERYDAY if (text := _everyday_text(lines, page))}
    count = len({sign for text in fitting.values() for sign in text if not sign.isascii()}) // max(
        len(fitting), 1
    )
    if "cp949" in fitting and count >= _TELLING_COUNT:
        return "cp949"
    if not fitting or guess in fitting or (guess not in _EVERYDAY and count < _TELLING_COUNT / 2):
        return guess
    if len(fitting) == 1 and (guess in _EVERYDAY or count >= _TELLING_COUNT):
        return next(iter(fitting))
    texts = {**fitting, guess: lines.decode(guess, "replace")} if guess not in _EVERYDAY else fitting
    answers = [
        Answer(" ".join(re.findall(r"[^\x00-\x7f]+", text[:4096])[:3])[:30] or page, "encoding", page)
        for page, text in texts.items()
    ]
    raise Ambiguity(f"{file}: it is not UTF-8, and several encodings fit. Which gives its names?", answers)


def _everyday_text(data: bytes, page: str) -> str:
    """The text in this code page; empty if much of it would be rare characters."""
    standard, first_bytes = _EVERYDAY[page]
    try:
        text = data.decode(page)
    except UnicodeDecodeError:
        return ""
    codes = [sign.encode(standard, "ignore") for sign in set(text) if not sign.isascii()]
    everyday = sum(len(code) == 2 and code[0] in first_bytes for code in codes)
    return text if codes and everyday >= _EVERYDAY_SHARE * len(codes) else ""
