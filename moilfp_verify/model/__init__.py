"""Problems, their integer normal form, dominance and the random generator."""
