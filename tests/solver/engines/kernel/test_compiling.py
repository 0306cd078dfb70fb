"""numba's cache, tried on a kernel that is quick to compile."""

import re

import numba
import pytest

from moilfp_verify.solver.engines.kernel import compiling

STEP = 1


def advance(x):
    return x + STEP


@pytest.fixture
def install(monkeypatch, tmp_path):
    """Gives a function that changes the kernel, but not the file of its entry."""

    def with_step(step):
        source = tmp_path / "source"
        source.write_text(f"STEP = {step}", encoding="utf-8")
        monkeypatch.setitem(globals(), "STEP", step)
        monkeypatch.setattr(compiling, "SOURCES", [source])
        entry = compiling.Entry(advance, numba.int64)
        monkeypatch.setattr(compiling, "ENTRIES", (entry,) * 3)
        return entry

    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    monkeypatch.setenv("NUMBA_OPT", "3")
    numba.config.reload_config()
    yield with_step
    monkeypatch.undo()
    numba.config.reload_config()


def test_a_change_in_another_file_is_never_missed(install):
    for step in (1, 2):
        entry = install(step)
        assert compiling.from_cache() is None
        entry.fill_cache()
        assert compiling.from_cache().search(10) == 10 + step


def test_all_that_is_compiled_names_the_cache():
    sources = {source.stem: source.read_text(encoding="utf-8") for source in compiling.SOURCES}
    assert "entries" in sources
    for name in sources.keys() - {"compiling"}:
        for module, names in re.findall(
            r"from (moilfp_verify\S*) import (\([^)]*|.*)", sources[name]
        ):
            if module.endswith(".parameters"):  # its values reach the kernel at run time
                continue
            package, _, stem = module.partition(".engines.kernel")
            assert package == "moilfp_verify.solver"
            assert set([stem[1:]] if stem else re.findall(r"\w+", names)) <= sources.keys()


@pytest.mark.parametrize("suffix", ["nbc", "nbi", "checksum"])
def test_a_damaged_file_is_not_loaded_but_replaced(install, tmp_path, suffix):
    entry = install(1)
    entry.fill_cache()
    (file,) = tmp_path.rglob(f"*.{suffix}")
    content = bytearray(file.read_bytes())
    content[len(content) // 2] ^= 0xFF
    file.write_bytes(content)
    assert compiling.from_cache() is None
    entry.fill_cache()
    assert compiling.from_cache().search(10) == 11


def test_a_cache_that_numba_cannot_use_starts_no_compiling(install, monkeypatch):
    monkeypatch.setattr(install(1), "is_intact", lambda: True)
    assert compiling.from_cache() is None
