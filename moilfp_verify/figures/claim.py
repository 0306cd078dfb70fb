"""What a certificate claims of its solutions, in the words that each figure must carry."""

from moilfp_verify.certificate.records import Listed
from moilfp_verify.certificate.setting import Setting
from moilfp_verify.figures.document.blocks import Block, Paragraph
from moilfp_verify.figures.drawing import Subject
from moilfp_verify.figures.text import Notation, Text, join, math, words
from moilfp_verify.model.notes import counted


def checked_setting(subject: Subject) -> Setting:
    """The setting, once it is known to hold numbers where a rejected file may hold any text."""
    setting = subject.certificate.setting
    numbers = (*setting.root.lower, *setting.root.upper, *setting.signs)
    if any(type(number) is not int for number in numbers):
        raise ValueError("a bound or a sign is not an integer")
    return setting


def readable_solutions(subject: Subject) -> list[Listed]:
    """The listed solutions, sorted, less any that a rejected file has malformed."""
    setting = subject.certificate.setting
    return sorted(
        listed
        for listed in subject.certificate.solutions
        if (len(listed.x), len(listed.z)) == (setting.n, setting.k)
        and all(type(value) is int for value in listed.x)
    )


def proved_solutions(subject: Subject) -> set[tuple[int, ...]]:
    solutions = subject.report.solutions if subject.report else []
    return {tuple(x) for x, _, proved in solutions if proved}


def warning(subject: Subject) -> list[Block]:
    """The mark of a certificate that is not verified."""
    if subject.mark is None:
        return []
    reason = words(f"The checker says: {subject.reason}." if subject.reason else "")
    return [Paragraph(reason, f"{subject.mark}.", is_warning=True)]


def list_title(subject: Subject) -> str:
    claim = subject.certificate.claim
    if subject.verdict == "incomplete":
        return "The solutions found so far"
    if subject.verdict != "verified":
        return "The solutions that the certificate claims"
    if claim.one_per_point:
        return "Efficient solutions"
    return "Part of the efficient set" if claim.requirements else "The efficient set"


def why_empty(subject: Subject) -> str:
    """What an empty list of solutions means."""
    if subject.verdict == "incomplete":
        return "No solution has been found so far."
    if subject.verdict != "verified":
        return "The certificate lists no solution."
    if subject.certificate.claim.requirements:
        return "No feasible integer point meets the requirements."
    return "The problem has no feasible integer point."


def qualifications(subject: Subject, notation: Notation) -> list[Text]:
    """Sentences on the ways in which the list is less than the whole efficient set."""
    certificate, notes = subject.certificate, []
    if certificate.claim.requirements:
        floors = dict(sorted(certificate.claim.requirements))
        zone = tuple(floors.get(i) for i in range(certificate.setting.k))
        notes.append("Restricted to " + join(math(", "), notation.zone(zone)) + ".")
    if certificate.claim.one_per_point:
        notes.append(words("One solution for each nondominated point; ties are not listed."))
    if lost := len(certificate.solutions) - len(readable_solutions(subject)):
        notes.append(words(f"Left out: {counted(lost, 'malformed solution')}."))
    return notes
