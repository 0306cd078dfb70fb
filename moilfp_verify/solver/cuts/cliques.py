"""A clique is a set of literals of which no two hold together (Atamtürk and others, 2000)."""

from collections.abc import Iterator

from moilfp_verify.model.rows import Bound, Row, combined
from moilfp_verify.solver.cuts.cut_pool import Candidate
from moilfp_verify.solver.cuts.probing import Prober
from moilfp_verify.solver.parameters import parameters


def cliques(prober: Prober, x: list[float], binaries: list[int]) -> Iterator[Candidate | None]:
    """From each literal of these binaries, grow one by the literals that are most nearly true."""

    def truth(literal: Bound) -> float:
        return 1 - abs(x[literal.variable] - literal.value)

    def excludes(literal: Bound, other: Bound) -> bool:
        return other.negation()[:2] in prober.probe(literal).implied

    seen, least = set[Row](), parameters().least_cut_depth / 2
    for start in (literal for j in binaries for literal in prober.literals(j)):
        rivals = [
            Bound(j, relation, value).negation()
            for (j, relation), value in prober.probe(start).implied.items()
            if prober.pool.is_binary[j]
        ]
        prober.pool.work += len(rivals)
        rivals.sort(key=truth, reverse=True)
        clique, total = [start], truth(start)
        while rivals and len(clique) < parameters().largest_clique:
            if truth(rivals[0]) < least and total < 1 + least:
                break
            clique.append(joining := rivals[0])
            total += truth(joining)
            rivals = [other for other in rivals[1:] if excludes(joining, other)]
        if len(clique) < 3 or total < 1 + least:
            yield None
            continue
        none = combined((literal.negation().row for literal in clique), [1] * len(clique))
        if (row := none._replace(rhs=none.rhs + 1)) not in seen:
            seen.add(row)
            cases = [
                (literal, prober.reasons(literal, (o.negation()[:2] for o in clique[i:])))
                for i, literal in enumerate(clique[:-1], 1)
            ]
            yield prober.by_cases(row, cases, [])
