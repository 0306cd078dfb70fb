"""Which names the text format can write without quotes, and how names are ordered."""

import json
import re
import unicodedata

from moilfp_verify.errors import InputError
from moilfp_verify.model.numbers import shorten
from moilfp_verify.model.validation import SENSES

# \w leaves out combining accents and the vowel signs of Indic scripts and Thai.
NAME = r"[^\W\d][\w\u0300-\u036f\u0900-\u0dff\u0e31-\u0e4e]*+(?:\[[\w, ]{1,200}+\])*+"

KEYWORDS = {
    **dict.fromkeys(SENSES, "sense"),
    **dict.fromkeys(("st", "bounds", "constraints", "end"), "heading"),
    **dict.fromkeys(("integer", "integers", "int", "general", "generals"), "integer"),
    **dict.fromkeys(("binary", "binaries", "bin"), "binary"),
    **dict.fromkeys(("continuous", "real"), "continuous"),
    **dict.fromkeys(("inf", "infinity"), "infinity"),
    **{word: word for word in ("free", "variables", "problem", "and")},
}

_NAME = re.compile(NAME)


def tidy(name: str) -> str:
    """One spelling for a name however it was pasted: x₁ and an italic 𝑥1 are x1."""
    name = name.replace(" ", "")
    if name.isascii():
        return name
    letters = []
    for letter in name:
        form = unicodedata.decomposition(letter)
        if form.startswith(("<super>", "<fraction>")):
            raise InputError(
                f"{letter} in {shorten(name)}: powers are not linear, fractions are written 1/2, "
                "and a name with this sign needs double quotes"
            )
        styled = form.startswith(("<sub>", "<font>"))
        letters.append(unicodedata.normalize("NFKC", letter) if styled else letter)
    return unicodedata.normalize("NFC", "".join(letters))


def written(name: str) -> str:
    try:
        if _NAME.fullmatch(name) and name.lower() not in KEYWORDS and tidy(name) == name:
            return name
    except InputError:
        pass
    return json.dumps(name, ensure_ascii=not name.isprintable())


def stem(name: str) -> str:
    """x for x1, x_1 and x[1,2]."""
    return name.rstrip("0123456789_[],")


def natural_order(name: str) -> list[str | int]:
    """A key that puts x2 before x10."""
    parts = re.split(r"([0-9]{1,100})", name)
    return [int(part) if odd % 2 else part for odd, part in enumerate(parts)]
