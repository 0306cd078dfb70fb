"""Text is read and written in a named encoding, since the default differs between systems."""

import ast
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[1]
FROZEN = {"program.py", "program_2.py"}
BINARY_BY_DEFAULT = {"gzip", "lzma", "bz2"}
NO_TEXT = {"os", "tarfile", "Image", "archive", "webbrowser"}


def is_text(call):
    keywords = {keyword.arg: keyword.value for keyword in call.keywords}
    name = getattr(call.func, "attr", getattr(call.func, "id", None))
    owner = getattr(getattr(call.func, "value", None), "id", None)
    if name in ("run", "Popen", "check_output"):
        return "text" in keywords
    if name in ("read_text", "write_text"):
        return isinstance(call.func, ast.Attribute)
    if name != "open" or owner in NO_TEXT:
        return name == "TextIOWrapper"
    after_path = isinstance(call.func, ast.Name) or owner in BINARY_BY_DEFAULT
    mode = keywords.get("mode") or next(iter(call.args[after_path:]), ast.Constant(""))
    if not isinstance(mode, ast.Constant):
        return False
    return "t" in mode.value if owner in BINARY_BY_DEFAULT else "b" not in mode.value


def names_its_encoding(call):
    by_position = {"read_text": 0, "write_text": 1, "TextIOWrapper": 1}
    given = len(call.args) > by_position.get(getattr(call.func, "attr", None), len(call.args))
    return given or any(keyword.arg == "encoding" for keyword in call.keywords)


def unnamed(source):
    calls = (node for node in ast.walk(ast.parse(source)) if isinstance(node, ast.Call))
    return [call for call in calls if is_text(call) and not names_its_encoding(call)]


@pytest.mark.parametrize(
    ("code", "found"),
    [
        ("p.read_text(); p.write_text(s); open(p); p.open('w'); gzip.open(p, 'rt')", 5),
        ("subprocess.run(c, text=True); io.TextIOWrapper(b)", 2),
        ("p.read_text('ascii'); p.write_text(s, encoding='utf-8'); subprocess.run(c)", 0),
        ("open(p, 'rb'); p.open(mode='wb'); gzip.open(p); os.open(p, 0)", 0),
    ],
)
def test_a_call_without_its_encoding_is_found(code, found):
    assert len(unnamed(code)) == found


# ruff's own rule for this sees only the paths whose type it can infer, and no subprocesses.
def test_every_read_and_write_names_its_encoding():
    places = [
        f"{path.relative_to(ROOT)}:{call.lineno}"
        for folder in ("moilfp_verify", "tests", "examples")
        for path in (ROOT / folder).rglob("*.py")
        if path.name not in FROZEN
        for call in unnamed(path.read_text(encoding="utf-8"))
    ]
    assert not places
