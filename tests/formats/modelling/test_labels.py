import numpy as np
import pytest

from moilfp_verify import InputError, from_matrices, solve

VECTORS = ["b", "relations", "senses", "numerator_constants", "denominator_constants"]
VECTORS += ["lower", "upper"]


@pytest.fixture
def pd():
    import pandas

    return pandas


@pytest.fixture
def given(pd):
    variables, goals, rows = ["van", "truck"], ["vans", "trucks"], ["money", "yard"]
    return {
        "numerators": pd.DataFrame([[1, 0], [0, 1]], goals, variables),
        "denominators": pd.DataFrame([[0, 2], [3, 0]], goals, variables),
        "A": pd.DataFrame([[2, 7], [1, 1]], rows, variables),
        "b": pd.Series([14, 5], rows),
        "relations": pd.Series(["<=", ">="], rows),
        "constraint_names": pd.Series(["m", "y"], rows),
        "senses": pd.Series(["max", "min"], goals),
        "numerator_constants": pd.DataFrame({"constant": [4, 5]}, goals),
        "denominator_constants": pd.Series([6, 7], goals),
        "objective_names": goals,
        "lower": pd.DataFrame([[0, 1]], columns=variables),
        "upper": pd.Series([8, 9], variables),
        "variable_names": variables,
    }


def by_position(given):
    return from_matrices(**{key: np.array(value).tolist() for key, value in given.items()})


@pytest.mark.system
@pytest.mark.parametrize("argument", ["A", *VECTORS])
def test_any_argument_may_come_in_another_order(given, argument):
    turned = given[argument].iloc[::-1]
    turned = turned.iloc[:, ::-1] if turned.ndim == 2 else turned
    assert from_matrices(**given | {argument: turned}) == by_position(given)


@pytest.mark.system
def test_the_names_choose_the_order(given):
    turned = {key: given[key].iloc[:, ::-1] for key in ("numerators", "denominators")}
    assert from_matrices(**given | turned) == by_position(given)


@pytest.mark.system
def test_the_front_does_not_depend_on_the_order(given):
    C, A, b = given["numerators"], given["A"], given["b"]
    rows = [A.loc["money"], A.loc["yard"].sort_index()]
    for left, right in (A, b), (A.sort_index(axis=1), b), (A, b.iloc[::-1]), (rows, b.iloc[::-1]):
        assert solve(from_matrices(C, left, right)).nondominated == ((0, 2), (3, 1), (5, 0))


@pytest.mark.system
def test_labels_that_say_nothing_of_the_order(pd, given):
    plain = {
        "b": pd.Series([14, 5]),
        "denominators": given["denominators"].set_axis(["trucks", "staff"]),
        "variable_names": ["v", "t"],
    }
    assert from_matrices(**given | plain) == by_position(given | plain)


@pytest.mark.system
def test_a_sorted_table_keeps_its_numbered_rows(pd):
    table = pd.DataFrame({"gain": [5, 3, 4], "weight": [1, 2, 3]})
    problem = from_matrices([table.gain], [table.sort_values("gain").weight], 3)
    assert problem == from_matrices([[5, 3, 4]], [[1, 2, 3]], 3)


@pytest.mark.system
def test_refusals_name_the_labels(pd, given):
    A = given["A"]
    twice = A.iloc[[0, 1, 1]]
    for change, message in (
        ({"A": A.rename(columns={"van": "Van"})}, "'Van' only in the columns of A, and 'van' only"),
        ({"b": given["b"].iloc[:1]}, "'yard' only in the rows of A"),
        ({"A": A.iloc[:, ::-1], "upper": [8, 9]}, r"A \(truck, van\) .* order of upper is unclear"),
        ({"A": twice, "constraint_names": None}, "some are repeated"),
        ({"variable_names": ["truck", "lorry"]}, "variable_names has truck where .* have van"),
        ({"denominators": given["denominators"].iloc[::-1]}, r"\(trucks, vans\) have the labels"),
    ):
        with pytest.raises(InputError, match=message):
            from_matrices(**given | change)


@pytest.mark.system
def test_each_column_keeps_its_own_type(pd):
    table = pd.DataFrame({"a": [2**53 + 1], "b": np.float32([0.1]), "c": [True], "d": [0.5]})
    assert from_matrices(table) == from_matrices([[2**53 + 1, "0.1", 1, "0.5"]])


def test_the_fields_of_a_record_array_are_labels():
    first, second = (np.array([(1, 2)], [(a, int), (b, int)]) for a, b in ("xy", "yx"))
    assert from_matrices(first, second, 3) == from_matrices([[1, 2]], [[2, 1]], 3)


@pytest.mark.parametrize("kind", [int, float, np.float32])
def test_masked_entries_are_refused(kind):
    whole, masked = (np.ma.array([1, 2], kind, mask=[False, hidden]) for hidden in (False, True))
    assert from_matrices([whole], upper=whole) == from_matrices([[1, 2]], upper=[1, 2])
    with pytest.raises(InputError, match="upper: some entries are masked"):
        from_matrices([whole], upper=masked)
    with pytest.raises(InputError, match="A: some entries are masked"):
        from_matrices([whole], masked.reshape(1, 2), 1)


def test_durations_are_refused():
    with pytest.raises(InputError, match="numerators: dates and durations"):
        from_matrices(np.array([[1, 2]], "timedelta64[ns]"))
