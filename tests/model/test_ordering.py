import math
import operator
import pickle
from fractions import Fraction

from hypothesis import given
from hypothesis import strategies as st

from moilfp_verify.model.ordering import Ordered

BASES = st.sampled_from([0, 1, -7, 10**18, 10**400, -(10**400)])
NUDGES = st.sampled_from([0, Fraction(1, 3), Fraction(1, 10**30), Fraction(-1, 10**500)])
VALUES = st.builds(operator.add, BASES, NUDGES)


@given(VALUES, VALUES)
def test_it_compares_and_hashes_as_a_fraction_does(a, b):
    ours = pickle.loads(pickle.dumps(Ordered(a)))
    assert hash(ours) == hash(a)
    for name in ("eq", "ne", "lt", "le", "gt", "ge"):
        holds = getattr(operator, name)
        for other, plain in [(Ordered(b), b), (b, b), (ours, a), (-math.inf, -math.inf)]:
            assert (holds(ours, other), holds(other, ours)) == (holds(a, plain), holds(plain, a))
