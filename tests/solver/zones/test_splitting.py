from itertools import count, product
from operator import le, lt

import pytest
from hypothesis import given
from hypothesis import strategies as st

from moilfp_verify.solver.tasks import Stopped
from moilfp_verify.solver.zones.search_region import SearchRegion
from moilfp_verify.solver.zones.splitting import left_by


@given(st.lists(st.tuples(*[st.integers(0, 3)] * 3), max_size=6))
def test_the_zones_hold_just_what_no_point_covers_and_none_is_needless(points):
    corners = left_by([(-1, -1, -1)], points)
    for z in product(range(5), repeat=3):
        is_covered = any(all(map(le, z, point)) for point in points)
        assert any(all(map(lt, corner, z)) for corner in corners) != is_covered
    assert sum(all(map(le, a, b)) for a, b in product(corners, repeat=2)) == len(corners)


def test_a_split_among_many_objectives_can_be_stopped_and_loses_no_zone():
    polls = count()
    region = SearchRegion(100, (), lambda: next(polls) > 150)
    region.split(tuple(range(100)))
    before = set(region.unproved)
    with pytest.raises(Stopped):
        region.split(tuple(range(100, 0, -1)))
    assert before <= set(region.unproved) and len(region.unproved) < 200
