"""Branch and cut needs a tableau that fits, and positive denominators on the relaxation."""

from fractions import Fraction

from moilfp_verify.certificate.prepared import Prepared
from moilfp_verify.errors import InputError
from moilfp_verify.model.digits import number_text
from moilfp_verify.model.normal import Form, negated
from moilfp_verify.model.notes import assignment_text
from moilfp_verify.model.problem import evaluate
from moilfp_verify.solver.paper.simplex import Infeasible, Simplex, Unbounded
from moilfp_verify.solver.paper.tableau import Tableau
from moilfp_verify.solver.parameters import parameters
from moilfp_verify.solver.tasks import ShouldStop, never


def check_assumptions(prepared: Prepared, should_stop: ShouldStop = never) -> None:
    """Branch and cut visits fractional points, so it needs D > 0 on the whole relaxation."""
    rows = prepared.normal.rows + prepared.upper_rows
    if prepared.n * len(rows) > parameters().exact_entries:
        raise InputError(
            f"branch and cut cannot solve this problem: a dense tableau of {len(rows):,} rows and "
            f"{prepared.n:,} columns is past the limit of {parameters().exact_entries:,} entries. "
            "--method zones works on the nonzeros"
        )
    if not prepared.ratios:
        return
    simplex = Simplex.stopping_at(should_stop)
    try:
        tableau = simplex.feasible(Tableau.at_corner(prepared.root.lower, rows))
    except Infeasible:
        return
    problem = prepared.problem
    for i in prepared.ratios:
        x = _lowest_point(simplex, tableau, prepared.denominators[i])
        if evaluate(prepared.denominators[i], (*x, 1)) <= 0:
            objective = problem.objectives[i]
            value = evaluate(objective.denominator, x) + objective.denominator_constant
            raise InputError(
                f"branch and cut cannot solve this problem: the denominator of "
                f"{problem.objective_names[i]} is "
                f"{'positive' if prepared.signs[i] > 0 else 'negative'} at every feasible integer "
                f"point, but it is {number_text(value)} at the non-integer point "
                f"({assignment_text(problem.variable_names, x)}) of the relaxation. "
                "--method zones and --method enumerate still solve it"
            )


def _lowest_point(simplex: Simplex, tableau: Tableau, form: Form) -> list[Fraction]:
    """Where the form is least or, if it falls without end, not positive."""
    try:
        return _vertex(simplex.maximise(tableau, negated(form)))
    except Unbounded as proof:
        start, ray = _vertex(proof.tableau), proof.ray()
        length = max(Fraction(evaluate(form, (*start, 1)), -evaluate(form[:-1], ray)), Fraction(0))
        return [value + length * step for value, step in zip(start, ray, strict=True)]


def _vertex(tableau: Tableau) -> list[Fraction]:
    return [Fraction(int(value), int(tableau.scale)) for value in tableau.vertex()]
