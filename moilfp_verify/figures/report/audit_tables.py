"""An audit's rows and missing points, as tables."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from moilfp_verify.figures.audit_view import AuditView
from moilfp_verify.figures.checked_certificate import CheckedCertificate
from moilfp_verify.figures.document.blocks import Block, Listing, Paragraph, Table
from moilfp_verify.figures.document.html import notebook_html
from moilfp_verify.figures.notation import Notation
from moilfp_verify.figures.solution_table import (
    NOTEBOOK_VARIABLES,
    objective_heads,
    point_text,
    ranks,
)
from moilfp_verify.figures.text import Text, math, number, words
from moilfp_verify.model.digits import number_text
from moilfp_verify.model.notes import counted
from moilfp_verify.model.numbers import Number
from moilfp_verify.model.rounding import Rounding

MOST_ROWS = 2_000

_DECIMALS = 30
_SCALE = 10**_DECIMALS


def audit_blocks(audit: AuditView, notation: Notation) -> list[Block]:
    blocks = _opening(audit, audit.counts)
    blocks += [_claims(audit, notation)] if audit.rows else []
    return blocks + ([_missing(audit, notation)] if audit.missing else [])


def audit_excerpt(
    audit: AuditView, checked: CheckedCertificate | None, counts: dict[str, int], missing: int
) -> str:
    """For a notebook. `audit` holds only some of the rows in `counts`, and of the `missing`."""
    blocks: list[Block] = [Paragraph(words(f"{audit.summary}."), f"{audit.verdict.capitalize()}:")]
    if checked is None:
        return notebook_html(blocks)
    notation, rows = Notation(checked.certificate.prepared, user=True), sum(counts.values())
    proof = f"certificate: {checked.verdict}: {checked.report.claim}"
    blocks += _opening(replace(audit, notes=(*audit.notes, proof)), counts)
    if audit.rows:
        table = _claims(audit, notation, NOTEBOOK_VARIABLES)
        part = (
            f"{len(audit.rows)} of the {rows:,} claims: some of those that are faulty or in doubt."
        )
        blocks.append(replace(table, caption=words(part)) if len(audit.rows) < rows else table)
    if audit.missing:
        table = _missing(audit, notation, NOTEBOOK_VARIABLES)
        part = f"{len(audit.missing)} of the {missing:,} missing points, evenly spread."
        blocks.append(
            replace(table, caption=words(part)) if len(audit.missing) < missing else table
        )
    blocks.append(Paragraph(words("to_dataframe() has every row, and plot() draws them.")))
    return notebook_html(blocks)


def _opening(audit: AuditView, counts: dict[str, int]) -> list[Block]:
    kinds = ", ".join(f"{count:,} {verdict}" for verdict, count in counts.items())
    source = f"{audit.source} has" if audit.source else "The claims are"
    opening = f"{source} {counted(sum(counts.values()), 'row')}" + (f": {kinds}." if kinds else ".")
    blocks: list[Block] = [Paragraph(words(opening))]
    return blocks + ([Listing([words(note) for note in audit.notes])] if audit.notes else [])


def _claims(audit: AuditView, notation: Notation, most_variables: int | None = None) -> Table:
    """Where not all can be shown, those with faults have the first call on the room."""
    claims = audit.rows
    order = sorted(range(len(claims)), key=lambda at: claims[at].verdict == "efficient")
    shown, k = sorted(order[:MOST_ROWS]), notation.prepared.k
    has_x = any(claims[at].x is not None for at in shown)
    rows, keys = [], list[list[Any]]()
    for at in shown:
        row = claims[at]
        values = (
            [Text()] * k
            if row.z is None
            else _values(row.z, audit.rounding if row.is_exact else None, row.verdict)
        )
        point = [Text() if row.x is None else point_text(row.x, notation, most_variables)] * has_x
        rows.append([words(row.label), words(row.verdict), *values, *point, words(row.detail)])
        value_keys = [()] * k if row.z is None else [(value,) for value in row.z]
        keys.append([at, row.verdict, *value_keys, *[row.x or ()] * has_x, row.detail])
    head = [words("Claim"), words("Verdict"), *objective_heads(notation)]
    head += [words("Solution")] * has_x + [words("Why")]
    caption = "The claims."
    if len(shown) < len(claims):
        caption += f" Only {len(shown):,} of {len(claims):,} are shown, those with faults first."
    prose = frozenset([0, 1, *range(2 + k, len(head))])
    return Table(words(caption), head, rows, prose=prose, ranks=ranks(keys))


def _values(
    z: Sequence[Number], rounding: Rounding | None, verdict: str = "efficient"
) -> list[Text]:
    """A true point as the others are; else as a solver prints: 0.3333, not 3333/10000."""
    if rounding:
        return list(map(number, rounding.texts(z)))
    in_decimals = verdict != "efficient" and all(_SCALE % value.denominator == 0 for value in z)
    return list(map(_decimal if in_decimals else number, z))


def _decimal(value: Number) -> Text:
    whole, rest = divmod(int(abs(value) * _SCALE), _SCALE)
    digits = f"{number_text(whole)}.{rest:0{_DECIMALS}}".rstrip("0").rstrip(".")
    return math("−" + digits if value < 0 else digits)


def _missing(audit: AuditView, notation: Notation, most_variables: int | None = None) -> Table:
    shown = audit.missing[:MOST_ROWS]
    caption = f"Missing from the claims: {counted(len(audit.missing), 'nondominated point')}."
    if len(shown) < len(audit.missing):
        caption += f" Only the first {len(shown):,} are shown."
    head = [*objective_heads(notation), words("A solution")]
    rows = [
        [*_values(z, audit.rounding), point_text(x, notation, most_variables)] for x, z in shown
    ]
    keys = ranks([(*z, x) for x, z in shown])
    return Table(words(caption), head, rows, prose=frozenset([len(head) - 1]), ranks=keys)
