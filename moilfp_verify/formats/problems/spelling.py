"""Slips of the pen: names and keywords that are one letter away from what was meant."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from difflib import get_close_matches
from itertools import permutations, zip_longest

from moilfp_verify.model.names import KEYWORDS

# Shorter words, as in x_ab or siteA, are indices, which differ by a letter on purpose.
_SHORTEST_WORD = 4
# So many words come from a program, which makes no slips.
_MOST_WORDS = 20_000

_WORD = re.compile(r"[A-Z]?[^\W\d_A-Z]+|[A-Z]+(?![a-z])")
_PHRASES = {"subject": "subject to", "such": "such that"}


def keyword_like(word: str) -> str | None:
    """The keyword that was probably meant.

    >>> keyword_like("maximze"), keyword_like("lathes")
    ('maximize', None)
    """
    word, keywords = word.lower(), [*KEYWORDS, *_PHRASES]
    close = get_close_matches(word, keywords, 1, 0.8) if len(word) >= _SHORTEST_WORD else []
    close = close or [k for k in ("max", "min") if len(word) > 2 and _one_slip_apart(word, k)]
    return _PHRASES.get(close[0], close[0]) if close else None


def near_names(suspects: Iterable[str], names: Collection[str]) -> Iterator[tuple[str, list[str]]]:
    """Each suspect that has any, with the names from which one of its words is one slip away.

    >>> list(near_names(["mils_2", "x3"], {"mils_2", "mills_2", "mills_3", "x2", "x3"}))
    [('mils_2', ['mills_2'])]
    """
    words = {w for w in _WORD.findall(" ".join(names)) if _SHORTEST_WORD - 1 <= len(w) <= 30}
    if len(words) > _MOST_WORDS:
        return
    sharing = defaultdict(set)
    for word in words:
        for cut in range(len(word) + 1):
            sharing[word[:cut] + word[cut + 1 :]].add(word)
    near = defaultdict(set)
    for group in sharing.values():
        for word, other in permutations(group, 2):
            if max(len(word), len(other)) >= _SHORTEST_WORD and _one_slip_apart(word, other):
                near[word].add(other)
    for name in suspects if near else ():
        mended = (
            name[: word.start()] + other + name[word.end() :]
            for word in _WORD.finditer(name)
            for other in near.get(word[0], ())
        )
        if found := sorted(filter(names.__contains__, mended)):
            yield name, found


def _one_slip_apart(one: str, other: str) -> bool:
    """Whether a letter was left out, added or changed, or two neighbours were swapped."""
    same = next((i for i, (p, q) in enumerate(zip_longest(one, other)) if p != q), 0)
    a, b = one[same:], other[same:]
    swapped = a[:2] == b[1::-1] and a[2:] == b[2:]
    return a != b and (a[1:] in (b, b[1:]) or a == b[1:] or swapped)
