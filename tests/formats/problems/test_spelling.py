import re
import warnings

import pytest

from moilfp_verify import InputError, parse_problem, read_problem

MODEL = "max 3 lathes + 2 {}\nmin lathes + {}\nlathes + {} <= 4\nlathes <= 3; {} <= 5"


def slips(read, source):
    with warnings.catch_warnings(record=True) as notes:
        warnings.simplefilter("always")
        read(source)
    return [
        pair
        for n in notes
        for pair in re.findall(r"'(.*)' was read.* '(.*)' meant", str(n.message))
    ]


@pytest.mark.parametrize("place", range(4))
@pytest.mark.parametrize(
    ("slip", "meant"),
    [
        *((slip, "mills") for slip in ("mils", "millls", "milks", "mlils", "ills", "mill")),
        ("mils_2", "mills_2"),
        ("open[nroth]", "open[north]"),
        ("bigMils", "bigMills"),
        ("стнки", "станки"),
    ],
)
def test_a_misspelt_name_gets_a_note(slip, meant, place):
    names = [slip if at == place else meant for at in range(4)]
    assert slips(parse_problem, MODEL.format(*names)) == [(slip, meant)]


@pytest.mark.parametrize(
    "text", ["max mills; mils <= 4 - y", "max mills; mills <= 3; mils <= y; mils + y <= 4"]
)
def test_so_does_one_that_is_only_in_rows(text):
    assert slips(parse_problem, text) == [("mils", "mills")]


@pytest.mark.parametrize(
    "pair",
    ["x1 x2", "x1 x11", "mills1 mills2", "x_ab x_ac", "siteA siteB", "cost_a cost_b", "east west"],
)
def test_names_that_differ_on_purpose_get_none(pair):
    rare, usual = pair.split()
    assert slips(parse_problem, MODEL.format(usual, usual, rare, usual)) == []


def test_two_names_that_are_both_in_use_or_listed_get_none():
    assert slips(parse_problem, "max boats + bolts; boats + bolts <= 4; boats <= 1") == []
    text = MODEL.format("mills", "mills", "mils", "mills")
    assert slips(parse_problem, "variables lathes, mills, mils\n" + text) == []
    with pytest.raises(InputError, match="not among the listed variables; was 'mills' meant"):
        parse_problem("variables lathes, mills\n" + text)


@pytest.mark.shared
def test_the_shared_models_get_none_without_their_lists(shared):
    paths = sorted((shared / "models").glob("*.moilfp"))
    assert paths
    for path in paths:
        lines = str(read_problem(path)).splitlines()
        text = "\n".join(line for line in lines if not line.startswith("variables"))
        assert slips(parse_problem, text) == [], path.name


@pytest.mark.parametrize(
    ("text", "place", "meant"),
    [
        ("maximze 3x", "line 1, column 1", "maximize"),
        ("Minimse: (x + 1)/(y + 2)", "line 1, column 1", "minimise"),
        ("mxa z = -x", "line 1, column 1", "max"),
        ("max x\nsubjet to\nx <= 3", "line 2, column 1", "subject to"),
        ("max x; integr x", "line 1, column 8", "integer"),
        ("max x\nx, y binray", "line 2, column 6", "binary"),
    ],
)
def test_a_misspelt_keyword_is_named(text, place, meant):
    with pytest.raises(InputError, match=f"{place}: '\\w+' is not a keyword; was '{meant}' meant"):
        parse_problem(text)


def test_a_variable_that_is_like_a_keyword_keeps_its_own_fault():
    with pytest.raises(InputError, match="not linear"):
        parse_problem("max bins; bins y <= 3")


@pytest.mark.parametrize("words", ["in N", "∈ ℕ", "in Z+", "∈ Z_+", "in N0 # counts"])
def test_natural_numbers_are_integers_from_zero(words):
    text = "max x1; min x2; -3 <= x1 <= 4; x2 <= 5\nx1, x2 "
    assert parse_problem(text + words) == parse_problem(text + ">= 0 and integer")


def test_in_z_leaves_the_bounds_and_in_is_still_a_name():
    assert parse_problem("max x; -3 <= x <= 4; x in Z").variables[0].lower == -3
    text = "variables out in N; max in + N; 2 in + out <= 4; in, out, N >= 0"
    assert parse_problem(text).variable_names == ("out", "in", "N")


@pytest.mark.parametrize("words", ["in R", "in [0, 5]", "∈ {0, 1, 2}", "in N*", "in Z^2", "∈ Z-"])
def test_another_set_is_refused_by_name(words):
    with pytest.raises(InputError, match=r"column 10: after '(in|∈)', the set is \{0, 1\}, N or Z"):
        parse_problem(f"max x; x {words}")
