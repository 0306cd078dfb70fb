"""Build workshop.moilfp from sympy and power.moilfp from matrices, and solve both.

python examples/applied_models.py
"""

import sympy

from moilfp_verify import Problem, from_matrices, from_sympy, solve


def workshop() -> Problem:
    """Output per employee against return on capital."""
    lathes, centres = sympy.symbols("lathes centres", integer=True, nonnegative=True)
    parts = 40 * lathes + 90 * centres
    employees = 2 * lathes + centres + 3
    profit = 14 * lathes + 25 * centres - 12
    capital = 20 * lathes + 90 * centres + 100
    return from_sympy(
        {
            "output_per_employee": ("max", parts / employees),
            "return_on_capital": ("max", profit / capital),
        },
        {
            "budget": 2 * lathes + 9 * centres <= 40,
            "floor": 6 * lathes + 10 * centres <= 62,
            "orders": parts >= 170,
        },
        variables=[lathes, centres],
        name="Workshop",
    )


def power() -> Problem:
    """Return per risk against output per employee."""
    returns, risk = [9, 4, 7], [6, 1, 3]
    output, employees = [12, 3, 8], [1, 1, 4]
    price, land = [4, 2, 3], [2, 5, 1]
    return from_matrices(
        [returns, output],
        [price, land, output],
        [15, 18, 24],
        numerator_constants=[-2, 0],
        denominators=[risk, employees],
        denominator_constants=[4, 2],
        relations=["<=", "<=", ">="],
        variable_names=["wind", "solar", "biogas"],
        objective_names=["return_per_risk", "output_per_employee"],
        constraint_names=["budget", "land", "demand"],
        name="Power cooperative",
    )


def main() -> None:
    for problem in (workshop(), power()):
        result = solve(problem)
        print(f"{problem.name}: {len(result.solutions)} efficient plans, {result.verdict}")
        for solution in result.solutions:
            plan = zip(problem.variable_names, solution.x, strict=True)
            values = zip(problem.objective_names, solution.values, strict=True)
            print("  " + ", ".join(f"{name} = {value}" for name, value in (*plan, *values)))


if __name__ == "__main__":
    main()
