"""The exit codes."""

PROVED = 0
FAULTY = 1
BAD_INPUT = 2
INCOMPLETE = 3
CRASHED = 4

OF_VERDICT = {"verified": PROVED, "rejected": FAULTY, "incomplete": INCOMPLETE}
