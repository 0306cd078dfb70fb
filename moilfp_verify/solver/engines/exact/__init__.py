"""The exact engine works in rationals. It takes small problems, and what doubles cannot settle."""
