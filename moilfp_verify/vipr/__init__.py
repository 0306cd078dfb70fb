"""Zone proofs in the VIPR format, for outside checkers."""
