"""The certificate checker: the only trusted code.

It imports the standard library alone and repeats the solver's normal form, dominance test and
enumeration on purpose. Copy this folder anywhere and run `python checker CERTIFICATE`.
"""

from .faults import Fault, Refused
from .verdict import DEFAULT_BUDGET, Report, check

__all__ = ["DEFAULT_BUDGET", "Fault", "Refused", "Report", "check"]
