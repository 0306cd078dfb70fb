"""A true certificate with shared trees, written out."""

from tests.checker.drafts import POINT, Draft, infeasible, objective, problem, region, tighten


def _sift(row, gap=None):
    return ["sift", [row], [1], gap]


def _split(variable, value):
    return ["split", variable, "<=", value]


_BETWEEN = [[[">", a], [">", 2 - a]] for a in range(3)]
_LEFT, _RIGHT = region([0, 1], [1, 3]), region([2, 1], [3, 3])

# Row 3 is the constraint. Zones 1 to 3 have nodes 1 to 9, and zones 6 to 9 hold the ties.
SHARED = Draft(
    problem([(0, 3)] * 2, [objective("max", [1, 0, 0]), objective("max", [0, 1, 0])], [[2, 2, 7]]),
    [([a, 3 - a], [a, 3 - a]) for a in range(4)],
    [
        # Its zone holds solutions and is not proved. Its row 4 is row 5 of its continuations.
        [
            {"zones": [[None, [">", 0]]]},
            tighten(4),
            _split(1, 1),
            ["open", _LEFT],
            ["open", _RIGHT],
        ],
        [
            {
                "zones": [[[">", 3], [">", 0]], *_BETWEEN],  # the next tree drops the first
                "continues": {"tree": 1, "node": 2, "region": _LEFT},
            },
            _sift(4, 0),
            _sift(5, 1),  # the one open zone has a gap of 0, which would leave nothing to split
            *(_split(2, 2), POINT, infeasible(3)),
        ],
        [
            {"zones": _BETWEEN, "continues": {"tree": 1, "node": 3, "region": _RIGHT}},
            ["sift", [3, 5], [1, 2], None],
            ["empty", [3, 4, 5], [1, 2, 2]],
        ],
        [{"zones": [[[">", 3], None]]}, _sift(3), _sift(4), ["empty", [3], [1]]],
        [{"zone": [None, [">", 3]]}, infeasible(4)],
        [
            {"zones": [[[">=", a], [">=", 3 - a]] for a in range(4)]},
            *(_split(1, 1), _split(1, 0)),
            *(_sift(4), _sift(5, 0), POINT),
            *(_sift(4), tighten(3), _sift(5, 0), POINT),
            *(tighten(3), _split(1, 2)),
            *(_sift(4), _sift(5, 0), POINT),
            *(tighten(3), POINT),
        ],
    ],
    version=2,
)


def written(folder, draft=SHARED):
    path = folder / "shared.jsonl"
    path.write_bytes(bytes(draft))
    return path
