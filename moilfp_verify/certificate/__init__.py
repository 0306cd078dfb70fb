"""The certificate as the solver writes it and the figures read it."""
