"""Linear programming in exact arithmetic, and the searches built on it. Imports sympy."""
