"""Long decimals, wide bounds and rows without variables cost about what plain data do."""

import math
import random
from itertools import permutations

import pytest

from moilfp_verify import generate, parse_problem, solve
from moilfp_verify.solver.parameters import changed
from tests.solver.support import ENGINES

FLOATING = [name for name in ENGINES if name != "exact"]


def nodes(text, **options):
    """Those searched. A search that walks is stopped."""
    counts = [0]
    with changed(most_tasks=1000, tree_work=10**8):
        result = solve(
            parse_problem(text),
            method="zones",
            one_per_point=True,
            progress=lambda state: counts.append(state.nodes),
            **options,
        )
    assert result.verdict == "verified"
    return max(counts)


def fleet(digits, bound):
    a, b, c = (f"{10 * math.sqrt(v):.{digits}f}" for v in (37, 83, 29))
    return f"""max {a} a + {b} b + {c} c; min vans; 3 a + 5 b + 2 c <= 7 vans
        0 <= a, b, c <= 6; 0 <= vans <= {bound}"""


def equal_items(digits, bound):
    value = f"{math.pi:.{digits}f}"
    return f"""max {value} a + {value} b + {value} c; min shifts; a + b + c <= {bound // 10} shifts
        0 <= a, b, c <= {bound}; 0 <= shifts <= 5"""


def diet(digits, bound):
    draw = random.Random(1)
    sums = [" + ".join(f"{draw.uniform(10, 99):.{digits}f} x{j}" for j in range(6)) for _ in "abc"]
    return f"min {sums[0]}; min {sums[1]}; {sums[2]} >= 400; 0 <= x0, x1, x2, x3, x4, x5 <= {bound}"


def tour(digits, bound):
    draw, arcs = random.Random(2), list(permutations(range(5), 2))
    places = [(draw.randint(0, 30), draw.randint(0, 30)) for _ in range(5)]
    lengths = (f"{math.dist(places[i], places[j]):.{digits}f} x{i}{j}" for i, j in arcs)
    lines = [f"min {' + '.join(lengths)}", f"max {' + '.join(f'{j + 1} x{i}{j}' for i, j in arcs)}"]
    for at in range(5):
        out, back = (" + ".join(f"x{i}{j}" for i, j in arcs if (i, j)[end] == at) for end in (0, 1))
        lines += [f"{out} {'<=' if at else '='} 1", f"{out} = {back}"]
    lines += [f"u{i} - u{j} + 5 x{i}{j} <= 4" for i, j in arcs if i and j]
    binaries = ", ".join(f"x{i}{j}" for i, j in arcs)
    return "\n".join([*lines, f"{binaries} binary; 0 <= u1, u2, u3, u4 <= 4"])


@pytest.mark.parametrize("engine", FLOATING)
@pytest.mark.parametrize("model", [fleet, equal_items, diet, tour])
def test_digits_and_bounds_change_the_nodes_little(tune, engine, model):
    tune(**ENGINES[engine])
    plain = nodes(model(2, 100))
    for digits, bound in (7, 10**5), (7, 10**9), (17, 10**5), (17, 10**9):
        assert nodes(model(digits, bound)) <= 10 * plain


@pytest.mark.parametrize("engine", FLOATING)
@pytest.mark.parametrize("question", [{}, {"gap": "1%"}])
def test_a_constant_objective_costs_little_however_long_it_is(tune, engine, question):
    tune(**ENGINES[engine])
    text = str(generate(14, 1, 50, objectives=2, binary=True, seed=2))
    short, long = (nodes(f"{text}\nmin 0 x1 + {c}", **question) for c in (5, 0.1234567890123456))
    assert long <= 2 * short


@pytest.mark.parametrize("limit", ["1e6", "1e25"])
def test_auto_does_not_try_the_papers_method_at_length(limit):
    draw, names = random.Random(1), [f"x{j}" for j in range(701)]
    first, second, load = (" + ".join(f"{draw.randint(1, 99)} {x}" for x in names) for _ in "abc")
    text = f"max {first}; max {second}; {load} <= 17000; {', '.join(names)} binary"
    result = solve(parse_problem(text), require=f"z1 >= {limit}")
    assert (result.verdict, result.solutions, result.method) == ("verified", (), "enumerate")
