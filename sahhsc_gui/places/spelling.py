"""The ways in which one name gets written."""

import re
import unicodedata

# Letters that Unicode does not split into a base and an accent, and Arabic forms of Persian letters.
_PLAIN = {
    "ı": "i", "ł": "l", "ø": "o", "đ": "d", "ð": "d", "ħ": "h", "ə": "a", "æ": "ae", "œ": "oe", "þ": "th",
    "ي": "ی", "ى": "ی", "ك": "ک", "ʻ": "", "ʼ": "", "ʾ": "", "ʿ": "",
}  # fmt: skip
_ABBREVIATIONS = (("st", "saint", "sankt", "sint"), ("ste", "sainte"), ("ft", "fort"), ("mt", "mount"))
_ADDITION = re.compile(
    r"[(/,]| (?:am|an der|im|in der|ob der|bei|vor der|aan den?|upon|on|nad|de la|del) |-(?:sur|en|upon|on)-"
)


class _Folding(dict[int, str]):
    """A table for `str.translate` that learns each character when it first meets it."""

    def __missing__(self, code: int) -> str:
        letters = (
            _PLAIN.get(letter, letter) for letter in unicodedata.normalize("NFKD", chr(code)).casefold()
        )
        self[code] = "".join(letter for letter in letters if letter.isalnum())
        return self[code]


_FOLDING = _Folding({ord("\n"): "\n"})


def folded(text: str) -> str:
    """Only the letters and digits, without case or accents: 'St. Pölten' is 'stpolten'. Line breaks stay."""
    return text.translate(_FOLDING)


def spellings(name: str) -> set[str]:
    """The folded name, with 'St.' and its kin both short and written out."""
    first, *rest = re.split(r"[ .\-]+", name.strip(), maxsplit=1)
    starts = next((group for group in _ABBREVIATIONS if rest and first.casefold() in group), (first,))
    return {folded(start + "".join(rest)) for start in starts} - {""}


def without_umlauts(name: str) -> str:
    """'Buehl' as 'Buhl', which is what 'Bühl' folds to."""
    return re.sub(r"([aou])e", r"\1", name, flags=re.IGNORECASE)


def short_form(name: str) -> str:
    """What people call 'Halle (Saale)' or 'Newcastle upon Tyne'."""
    return name if name.isalpha() else _ADDITION.split(name, maxsplit=1)[0].rstrip() or name
