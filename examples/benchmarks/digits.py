"""Do long decimals or wide bounds make the search walk? Prints a Markdown table of its nodes.

    python examples/benchmarks/digits.py [--seeds 3]

Each random model is solved and verified with its data rounded to 2, 7 and 17 digits
after the point, and with bounds from 100 to a billion that do not change its front. Rounding does
change the front, so the nodes are counted for each of its points. The script fails if a model's
most are over ten times its least.
"""

import argparse
import logging
import math
import random
from collections.abc import Callable
from decimal import Decimal
from itertools import permutations, product

from measuring import compile_kernel, print_head, print_row

from moilfp_verify import parse_problem, solve

DIGITS, BOUNDS = (2, 7, 17), (10**2, 10**5, 10**9)
Number = Callable[[float], str]


def total(number: Number, values: list[float], name: str = "x") -> str:
    return " + ".join(f"{number(value)} {name}{j}" for j, value in enumerate(values))


def data(draw: random.Random, count: int) -> list[float]:
    return [draw.uniform(10, 100) for _ in range(count)]


def names(count: int, name: str = "x") -> str:
    return ", ".join(f"{name}{j}" for j in range(count))


def fleet(draw: random.Random, number: Number, bound: int) -> str:
    """The variable with the wide range is not in the objective with the long decimals."""
    loads = total(str, [draw.randint(2, 6) for _ in range(8)])
    return f"""max {total(number, data(draw, 8))}; min trucks; {loads} <= 7 trucks
        0 <= {names(8)} <= 5; 0 <= trucks <= {bound}"""


def knapsack(draw: random.Random, number: Number, bound: int) -> str:
    """Only the rows limit the variables."""
    first, second, *rows = (total(number, data(draw, 12)) for _ in range(4))
    return f"""max {first}; max {second}; {rows[0]} <= 600; {rows[1]} <= 600
        0 <= {names(12)} <= {bound}"""


def diet(draw: random.Random, number: Number, bound: int) -> str:
    """Only the objectives limit the variables."""
    first, second, *rows = (total(number, data(draw, 10)) for _ in range(4))
    return f"""min {first}; min {second}; {rows[0]} >= 500; {rows[1]} >= 500
        0 <= {names(10)} <= {bound}"""


def twins(draw: random.Random, number: Number, bound: int) -> str:
    """Equal items make whole faces of the relaxation tie."""
    values, sizes = data(draw, 3) * 4, [draw.randint(2, 6) for _ in range(3)] * 4
    return f"""max {total(number, values)}; min shifts; {total(str, sizes)} <= 12 shifts
        0 <= shifts <= 8; 0 <= {names(12)} <= {bound}"""


def tour(draw: random.Random, number: Number, bound: int) -> str:
    """Distances are square roots, and the order variables are in no objective."""
    places, prizes = [data(draw, 2) for _ in range(9)], [draw.randint(5, 30) for _ in range(9)]
    arcs = list(permutations(range(9), 2))

    def flow(i: int, end: int, sign: str = "+") -> str:
        return " ".join(f"{sign} x{a}" for a, arc in enumerate(arcs) if arc[end] == i)

    lines = [
        f"max {total(str, [prizes[j] for _, j in arcs])}",
        f"min {total(number, [math.dist(places[i], places[j]) for i, j in arcs])}",
        *(
            f"{flow(i, 0)} {'<=' if i else '='} 1; {flow(i, 0)} {flow(i, 1, '-')} = 0"
            for i in range(9)
        ),
        *(f"u{i} - u{j} + 9 x{a} <= 8" for a, (i, j) in enumerate(arcs) if i and j),
        f"{names(len(arcs))} binary; 0 <= {names(9, 'u')} <= 8; u0 <= 0; spare >= u0",
        f"spare >= u1; 0 <= spare <= {bound}",
    ]
    return "\n".join(lines)


def ratio(draw: random.Random, number: Number, bound: int) -> str:
    profit, cost, hours = (total(number, data(draw, 8)) for _ in range(3))
    return f"max ({profit})/({cost} + 90); max {profit}; {hours} <= 700; 0 <= {names(8)} <= {bound}"


FAMILIES = fleet, knapsack, diet, twins, tour, ratio


def nodes_a_point(family: Callable[..., str], seed: int, digits: int, bound: int) -> float:
    text = family(random.Random(seed), lambda value: f"{Decimal(value):.{digits}f}", bound)
    searched = [0]
    result = solve(
        parse_problem(text),
        method="zones",
        one_per_point=True,
        progress=lambda state: searched.append(state.nodes),
    )
    if result.verdict != "verified":
        raise SystemExit(f"{family.__name__} {seed} is {result.verdict}")
    return max(searched) / len(result.solutions)


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--seeds", type=int, default=3, help="models of each family")
    seeds = range(parser.parse_args().seeds)
    compile_kernel()
    logging.disable()
    cases, worst = list(product(DIGITS, BOUNDS)), 0.0
    print_head("model", *(f"{digits} digits, {bound:.0e}" for digits, bound in cases), "ratio")
    for family, seed in product(FAMILIES, seeds):
        nodes = [nodes_a_point(family, seed, *case) for case in cases]
        worst = max(worst, spread := max(nodes) / min(nodes))
        print_row(f"{family.__name__} {seed}", *(f"{n:.0f}" for n in nodes), f"{spread:.1f}")
    if worst > 10:
        raise SystemExit(f"the nodes differ by a factor of {worst:.0f}")


if __name__ == "__main__":
    main()
