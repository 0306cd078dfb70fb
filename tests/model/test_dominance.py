from fractions import Fraction
from operator import ge

from hypothesis import given
from hypothesis import strategies as st

from moilfp_verify.model.dominance import Archive

# The last values are equal as doubles, or too large to be one.
VALUES = st.sampled_from(
    [0, 1, Fraction(1, 3), 10**18, 10**18 + 1, 10**400, 10**400 + 1, -(10**400)]
)


@given(st.lists(st.tuples(VALUES, VALUES, VALUES), max_size=100))
def test_archive_keeps_just_the_undominated_solutions(points):
    archive = Archive(3)
    for i, z in enumerate(points):
        archive.add((i,), z)
    kept = {i for tied in archive.solutions.values() for (i,) in tied}
    assert kept == {
        i for i, z in enumerate(points) if not any(y != z and all(map(ge, y, z)) for y in points)
    }


def test_a_solution_evicts_all_that_it_dominates_and_ties_stay():
    archive = Archive(2)
    for x, z in [((0,), (1, 2)), ((1,), (2, 1)), ((2,), (2, 1)), ((3,), (0, 9))]:
        assert archive.add(x, z).dominated_by is None
    assert archive.add((4,), (2, 2)).evicted == [(0,), (1,), (2,)]
    assert archive.add((5,), (2, 0)).dominated_by == (4,)
