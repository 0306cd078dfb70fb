"""Writing nodes as lines of the certificate, which is much quicker here than in Python."""

import numpy as np

from moilfp_verify.solver.engines.dense.jit import compiled, compiled_once
from moilfp_verify.solver.engines.dense.space import (
    DEPTH,
    FLOORS,
    NODES,
    OPEN,
    TERMS,
    TEXT_END,
    Array,
    N,
    Space,
)

LONGEST_TERM = 350


def _word(text: str) -> Array:
    return np.frombuffer(text.encode(), np.uint8).copy()


SPLIT, AT_MOST, AT_LEAST = map(_word, ('["split",', ',"<=",', ',">=",'))
INFEASIBLE, TIGHTEN, POINT = map(_word, ('["infeasible",[', '["tighten",[', '["point"'))
OPEN_BOX, DERIVED, QUOTE, ZERO = map(_word, ('["open",[', '"d', '"', "0"))
EMPTY, SIFT, NULL = map(_word, ('["empty",[', '["sift",[', "null"))
NEXT_LIST, COMMA, CLOSE, NEWLINE = map(_word, ("],[", ",", "]", "]\n"))


@compiled
def longest_line(s: Space) -> int:
    return int(100 + LONGEST_TERM * (s.counts[N] + s.counts[FLOORS]))


@compiled
def has_room(s: Space) -> bool:
    """For a few more lines, and for every waiting child as an open leaf."""
    reserve = 4 * longest_line(s) + (s.counts[DEPTH] + 1) * (20 + 32 * s.counts[N])
    return bool(s.counts[TEXT_END] + reserve <= len(s.text))


@compiled
def write(s: Space, word: Array) -> None:
    end = s.counts[TEXT_END]
    for i in range(len(word)):
        s.text[end + i] = word[i]
    s.counts[TEXT_END] = end + len(word)


@compiled
def write_integer(s: Space, value: int) -> None:
    end = s.counts[TEXT_END]
    if value < 0:
        s.text[end] = 45  # a minus sign
        end, value = end + 1, -value
    rest = value
    while rest >= 10:
        end, rest = end + 1, rest // 10
    for place in range(end, s.counts[TEXT_END] - 1, -1):
        s.text[place] = 48 + value % 10
        value //= 10
        if value == 0:
            break
    s.counts[TEXT_END] = end + 1


@compiled
def end_node(s: Space) -> None:
    write(s, NEWLINE)
    s.counts[NODES] += 1


@compiled
def write_split(s: Space, variable: int, last_below: int, down_first: bool) -> None:
    write(s, SPLIT)
    write_integer(s, s.variable[variable] + 1)
    write(s, AT_MOST if down_first else AT_LEAST)
    write_integer(s, last_below if down_first else last_below + 1)
    end_node(s)


@compiled_once
def write_combination(s: Space, is_leaf: bool, gap: int) -> None:
    """`gap` is that by which the box is narrowed, or negative if it is not."""
    if s.counts[FLOORS]:
        write(s, EMPTY if is_leaf else SIFT)
    else:
        write(s, INFEASIBLE if is_leaf else TIGHTEN)
    write_terms(s)
    if s.counts[FLOORS] and not is_leaf:
        write(s, COMMA)
        if gap < 0:
            write(s, NULL)
        else:
            write_integer(s, gap)
    end_node(s)


@compiled
def write_terms(s: Space) -> None:
    shift = 0
    for term in range(s.counts[TERMS]):
        r = s.term_row[term]
        shift = max(shift, s.shift[r])
        if term:
            write(s, COMMA)
        if s.name[r] < 0:
            write(s, DERIVED)
        write_integer(s, abs(s.name[r]) + (s.term_multiplier[term] < 0))
        if s.name[r] < 0:
            write(s, QUOTE)
    write(s, NEXT_LIST)
    for term in range(s.counts[TERMS]):
        if term:
            write(s, COMMA)
        write_integer(s, abs(s.term_multiplier[term]))
        for _ in range(shift - s.shift[s.term_row[term]]):
            write(s, ZERO)
    write(s, CLOSE)


@compiled
def write_point(s: Space) -> None:
    write(s, POINT)
    end_node(s)


@compiled_once
def write_open(s: Space) -> None:
    """The core's bounds in turn. Python makes a region of them."""
    write(s, OPEN_BOX)
    for place in range(2 * s.counts[N]):
        if place:
            write(s, COMMA)
        write_integer(s, int(s.high[place // 2] if place % 2 else s.low[place // 2]))
    write(s, CLOSE)
    end_node(s)
    s.counts[OPEN] += 1
