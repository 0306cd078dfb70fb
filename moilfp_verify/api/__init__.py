"""The public functions that join solver, checker and figures."""
