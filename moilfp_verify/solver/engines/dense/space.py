"""The arrays that the kernel works in. It allocates nothing itself."""

from collections.abc import Callable
from typing import Annotated, Any, NamedTuple

Array = Any
# The kernel is compiled for contiguous arrays with these elements and numbers of dimensions.
Bytes = Annotated[Array, "uint8", 1]
Integers = Annotated[Array, "int64", 1]
IntegerLines = Annotated[Array, "int64", 2]
Doubles = Annotated[Array, "float64", 1]
DoubleLines = Annotated[Array, "float64", 2]

# Places in Space.counts.
N, ROWS, HEIGHT, WIDTH, DEPTH, STACK_TOP, TEXT_END, NODES = range(8)
PIVOTS, WORK, FOUND, OPEN, TERMS, GAP_ERROR, ENTRY_ERROR, LEAVES = range(8, 16)
LAST_NODE, ZONES, FLOORS, TARGET, COUNTS = range(16, 21)
# Places in Space.state: the split that led to the node at hand, and the value to beat.
VARIABLE, DOWN, DISTANCE, MARGIN, CUTOFF, STATES = range(6)
# In Space.closed_at, in place of a depth.
STILL_OPEN, GONE = 2**60, -1
# Kinds of row. An equation's twin is left out of the core; a guide is no row of the tree.
PLAIN, EQUATION, TWIN, FLOOR, GUIDE = range(5)
DONE, REFUTED, PAUSED = range(3)
WIND_UP = -1  # as a work limit: leave open all that is still to do
INFINITY = 1e30
LANES = 8  # the tableau's lines are aligned and padded to this many doubles
# Of the floors' slacks in the LP's objective. It only breaks ties: more would make trees larger.
SUM_WEIGHT = 1e-4


class Rows(NamedTuple):
    """Rows a.x <= b by their nonzeros."""

    starts: Integers
    indices: Integers
    values: Integers
    rhs: Integers
    kind: Integers
    name: Integers  # its number in the certificate; for a derived row, minus that in its name
    shift: Integers  # the digits dropped from a row that is too long for 64 bits


class Space(NamedTuple):
    """The core of a problem: the variables that a box leaves free, and the rows that can bind.

    Variables are numbered: x from 0, then the margin t as n, then the slack of each row.
    """

    counts: Integers
    state: Doubles
    variable: Integers  # the problem's index of each x
    # The rows, as in `Rows`.
    starts: Integers
    indices: Integers
    values: Integers
    rhs: Integers
    kind: Integers
    name: Integers
    shift: Integers
    error: Integers  # bounds what the dropped digits change in a slack
    scale: Doubles  # divides a row in the LP
    size: Doubles  # bounds |a.x| + |b| on the box
    rounding: Integers  # for each x: -1 or 1 if no constraint minds that direction, else 0
    # The LP. Line 0 of the tableau is the objective.
    tableau: DoubleLines
    value: Doubles
    basic: Integers
    nonbasic: Integers
    side: Doubles  # 1 at the lower bound, -1 at the upper
    low: Doubles
    high: Doubles
    stack: Doubles
    # The zones that share the tree, as sharing.py explains.
    raised: IntegerLines
    closed_at: Integers  # the depth at which the path to this node has closed a zone
    promise: Doubles  # bounds a zone's margin
    floor_multiplier: Integers
    # Scratch.
    x: Doubles
    place: Integers
    ratio: Doubles
    candidate: Integers
    score: Doubles
    choice: Integers
    dual: Doubles
    dual_row: Integers
    forcing: Integers
    term_row: Integers
    term_multiplier: Integers  # negative for an equation's twin
    combined: Integers
    # What branching has learnt about the problem's variables, over all zones.
    gain: DoubleLines
    trials: DoubleLines
    # Results.
    text: Bytes
    found: IntegerLines


class Walk(NamedTuple):
    """The arrays of the local search."""

    steps: IntegerLines  # what a unit of each variable adds to the slacks; a last line for no move
    effects: IntegerLines  # the same for the numerators, then the denominators
    lower: Integers
    upper: Integers
    solutions: IntegerLines  # the starts, then what is found
    slacks: IntegerLines  # of each solution, as are
    forms: IntegerLines
    front: DoubleLines  # a line a point: the known ones, then one for each new solution
    alive: Integers  # whether a solution is still undominated
    moved: Integers
    z: Doubles
    recent: Integers  # points that covered a neighbour, the latest first


class Kernel(NamedTuple):
    """The compiled forms of the functions in entries.py."""

    load: Callable[[Rows, int, Array, Array, Space], bool]
    search: Callable[[Space, bool, int, int], int]
    explore: Callable[[Walk, int, int, int], int]
