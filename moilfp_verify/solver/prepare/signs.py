"""Each denominator must keep one sign on the feasible points. This finds out which."""

from bisect import bisect_left
from collections.abc import Callable, Sequence
from functools import partial

from moilfp_verify.certificate.prepared import Prepared
from moilfp_verify.certificate.records import Goal
from moilfp_verify.errors import InputError
from moilfp_verify.model.normal import Form, IntegerPoint, form_at, negated, not_positive
from moilfp_verify.model.notes import assignment_text
from moilfp_verify.model.rows import has_max_slack, max_slack
from moilfp_verify.solver.tasks import Closed, Tree

FindPoint = Callable[[Prepared, Goal], IntegerPoint | None]


def choose_signs(positive: Prepared, find_point: FindPoint) -> Prepared:
    """Turn each denominator so that it is positive at every feasible point. Phi's need not be."""
    signs = list(positive.signs)

    def signed() -> Prepared:
        return Prepared(positive.normal, positive.claim, positive.bounds, signs)

    for i, (_, form) in enumerate(positive.forms):
        if _is_positive_on_box(positive, form):
            continue
        if _is_positive_on_box(positive, negated(form)):
            signs[i] = -1
        elif (low := find_point(positive, Goal(denominator=i))) is not None:
            signs[i] = -1
            high = find_point(signed(), Goal(denominator=i)) if form_at(form, low) < 0 else low
            if high is not None and i < positive.k:
                name = f"objective {i + 1} ({positive.problem.objective_names[i]})"
                raise _sign_fault(positive, i, name, "feasible point", low, high)
    return signed() if -1 in signs else positive


def sign_proof_from_box(prepared: Prepared, objective: int) -> Tree | None:
    if not _is_positive_on_box(prepared, prepared.forms[objective][1]):
        return None
    row = prepared.n + len(prepared.normal.rows) + 1
    return Closed([["infeasible", [row], [1]]], [], node_count=1)


def _is_positive_on_box(prepared: Prepared, form: Form) -> bool:
    row, root = not_positive(form), prepared.root
    return has_max_slack(row, root.lower, root.upper) and max_slack(row, root.lower, root.upper) < 0


def settle_phi(prepared: Prepared, efficient: Sequence[IntegerPoint]) -> None:
    """Turn phi's denominator so that it is positive at each efficient solution."""
    ranked = sorted(efficient, key=partial(form_at, prepared.forms[prepared.k][1]))
    values = [form_at(prepared.forms[prepared.k][1], x) for x in ranked]
    if values and values[-1] < 0:
        prepared.turn_phi()
    elif values and values[0] <= 0:
        high = ranked[bisect_left(values, 0)]
        raise _sign_fault(prepared, prepared.k, "--best", "efficient solution", ranked[0], high)


def _sign_fault(
    prepared: Prepared, i: int, name: str, kind: str, low: IntegerPoint, high: IntegerPoint
) -> InputError:
    at_low, at_high = (assignment_text(prepared.problem.variable_names, x) for x in (low, high))
    if form_at(prepared.forms[i][1], high) == 0:
        return InputError(f"{name}: the denominator is zero at the {kind} {at_high}")
    at_low, at_high = (at_low, at_high)[:: prepared.signs[i]]
    return InputError(
        f"{name}: the denominator changes sign: it is negative at the {kind} {at_low} "
        f"and positive at {at_high}"
    )
