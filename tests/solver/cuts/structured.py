"""Small problems with the structures that rows are derived from, and a way to force that."""

from hypothesis import strategies as st

from moilfp_verify.model.problem import Objective
from tests.solver.support import problem_of

# A round before the first node, and more as the work grows, whether or not their cuts pay.
FORCED_CUTS = {
    "cut_work": 0,
    "cut_nodes": 0,
    "cut_nodes_per_point": 0,
    "cut_backoff": (30, 30),
    "least_closed_share": 0,
    "cut_directions": 3,
}


def structured(random):
    """Five binaries and two general integers, with conflicts, knapsacks, big Ms and equations."""
    bounds = [(0, 1)] * 4 + [random.choice([(0, 1), (-1, 0)]), (0, 4), (-2, 2)]
    anchor, rows = [random.randint(*ends) for ends in bounds], []

    def add(terms, relation="<=", room=0):
        left = [terms.get(j, 0) for j in range(len(bounds))]
        rows.append((*left, relation, sum(a * anchor[j] for j, a in terms.items()) + room))

    for _ in range(random.randint(3, 7)):
        i, j, k = random.sample(range(5), 3)
        kind, signs = random.randrange(7), [random.choice([1, 1, -1]) for _ in bounds]
        if kind < 3:
            add({i: signs[0], j: signs[1]})
        elif kind == 3:
            add(
                {b: signs[b] * random.randint(2, 9) for b in (i, j, k, 6)},
                room=random.randint(0, 4),
            )
        elif kind == 4:
            add({5: 1, i: -random.randint(2, 9)}, room=random.randint(0, 1))
        elif kind == 5:
            add({5: random.randint(1, 2), 6: -1, i: random.randint(0, 3)}, "=")
        else:
            add({5: 1, 6: -1, i: 5}, room=random.randint(0, 2))
            add({5: -1, 6: 1, j: 5}, room=random.randint(0, 2))
    objectives = [
        Objective("max", [random.randint(-5, 9) for _ in bounds], 0, [below] * len(bounds), 9)
        for below in (0, random.choice([0, 1]))
    ]
    return problem_of(bounds, objectives, rows)


problems = st.randoms(use_true_random=True).map(structured)
