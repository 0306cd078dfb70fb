"""Figures of a claim that is less than the front."""

import pytest

from moilfp_verify import parse_problem, render, solve
from moilfp_verify.figures.plots.front import front_figure

MIXED = parse_problem("min a + 5; max b - 60; 3 b - 2 a <= 10; 0 <= a, b <= 50")


def test_the_band_holds_the_front_and_nothing_far_from_it():
    (axes,) = front_figure(solve(MIXED, gap=[4, "5%"])._subject(), None, None).axes
    (band,) = axes.patches
    holds = band.get_path().contains_point
    assert all(holds((z[0] - 0.01, z[1] + 0.01)) for z in solve(MIXED).nondominated)
    assert not holds((10, -30)) and not holds((50, -55))
    assert not front_figure(solve(MIXED)._subject(), None, None).axes[0].patches


@pytest.mark.filterwarnings("ignore:this run did not use branch and cut")
@pytest.mark.parametrize("question", [{"gap": "20%"}, {"best": "max (b + 1)/(a + 2)"}])
def test_every_figure_says_that_it_is_not_the_front(tmp_path, question):
    result = solve(MIXED, **question)
    for what, suffix in (("tree", "tex"), ("solutions", "txt"), ("account", "txt")):
        render(result, path := tmp_path / f"{what}.{suffix}", what=what)
        text = " ".join(path.read_text(encoding="utf-8").split())
        assert "Not the " in text and "The efficient set" not in text
