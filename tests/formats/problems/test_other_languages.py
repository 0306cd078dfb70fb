import pytest

from moilfp_verify import InputError, parse_problem, read_problem

MODELS = {
    "GAMS.*CplexLP": "Binary Variable x;\nEquation c;\nc.. 2*x =L= 1;\n",
    "AMPL.*write m": "set I;\nvar x {I} binary;\nmaximize gain: sum {i in I} x[i];\n",
    "Zimpl.*zimpl -t": "var x[I] binary;\nmaximize gain: x[1];\nsubto c: x[1] <= 1;\n",
    "MiniZinc.*--writeModel": "var 0..3: x;\nconstraint x < 3;\nsolve maximize x;\n",
}


@pytest.mark.parametrize("advice", MODELS)
def test_the_content_tells_the_language(advice):
    with pytest.raises(InputError, match=advice):
        parse_problem(MODELS[advice])


def test_so_does_the_suffix_unless_the_file_can_be_read(tmp_path):
    path = tmp_path / "model.gms"
    path.write_text("$include rest.inc\n", encoding="utf-8")
    with pytest.raises(InputError, match=r"model\.gms: looks like a model in GAMS"):
        read_problem(path)
    path.write_text("max x; 0 <= x <= 1", encoding="utf-8")
    assert read_problem(path).variable_names == ("x",)


def test_a_slip_in_the_text_format_keeps_its_own_message():
    with pytest.raises(InputError, match="line 2"):
        parse_problem("max variance + param;\nvariance * param <= 3;")
