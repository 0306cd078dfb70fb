import decimal
import math
import random
from fractions import Fraction

import pytest

from moilfp_verify.model.floats import Reading, read_float


def meaning(value):
    return (read_float(value) or Reading(Fraction(repr(value)))).value


def amount(chance):
    return chance.randint(1, 10 ** chance.randint(1, 10))


@pytest.mark.parametrize(
    ("value", "meant"),
    [
        (25020.10 - 25000.70, "19.4"),
        (100_000_000.70 - 99_999_990.10, "10.6"),
        (0.1 + 0.2 - 0.3, "0"),
        (sum([0.001] * 700), "0.7"),
        (19.99 * 1.07, "21.3893"),
        (25020.10 - 1e-6 - 25000.70, "19.399999"),
        (100 - 2.5e-8, "99.999999975"),
        (1 - 1e-12, "0.999999999999"),
        (-2 / 7, "-2/7"),
        (1 / 3e7, "1/30000000"),
        (0.333333333333, "1/3"),
        (123456.71 / 12, "12345671/1200"),
        (25020.10 / 3 - 25000.70 / 3, "97/15"),
    ],
)
def test_sure_readings(value, meant):
    assert read_float(value) == Reading(Fraction(meant))


def test_unsure_readings_name_the_other_meaning():
    filled = 100_000_000.70 - 99_999_990.10 + 5.30
    assert read_float(filled) == (Fraction("15.9"), Fraction(repr(filled)))
    assert read_float(1e9 - 1e-6) == (10**9 - Fraction("1e-6"), 10**9)


def test_sums_of_money_are_recovered():
    chance = random.Random(1)
    for _ in range(2000):
        terms = [amount(chance) * chance.choice([1, -1]) for _ in range(chance.randint(1, 6))]
        terms.append(amount(chance) - sum(terms))
        chance.shuffle(terms)
        assert meaning(sum(term / 100 for term in terms)) == Fraction(sum(terms), 100)


@pytest.mark.parametrize(
    ("places", "most_cents"), [(3, 10**10), (6, 10**10), (7, 10**7), (8, 10**5), (9, 10**4)]
)
def test_an_epsilon_stays(places, most_cents):
    chance = random.Random(places)
    for _ in range(300):
        cents, epsilon = chance.randint(0, most_cents), Fraction(chance.choice([1, -1]), 10**places)
        assert meaning(cents / 100 + float(epsilon)) == Fraction(cents, 100) + epsilon


def test_square_roots_and_tiny_numbers_are_left_alone():
    for n in range(2, 2000):
        if math.isqrt(n) ** 2 != n:
            assert read_float(math.sqrt(n)) is read_float(math.sqrt(n) / 1e9) is None
    assert meaning(2**-20) == Fraction(1, 2**20)


def test_the_callers_decimal_precision_does_not_matter():
    with decimal.localcontext(prec=2):
        assert meaning(19.99 * 1.07) == Fraction("21.3893")
