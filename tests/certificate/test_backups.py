"""Whatever lies where a run writes its certificate is kept."""

import os

import pytest

from moilfp_verify import InputError, audit, generate, improving, load, parse_problem, solve
from tests.oracle import PAPER_EXAMPLE
from tests.processes import PAPER, contents, long_run, wait_until

OTHER = generate(6, 3, 33, objectives=2, seed=1)
STEER = improving(PAPER_EXAMPLE, 1)


@pytest.fixture(autouse=True)
def in_a_folder_of_its_own(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def names():
    return sorted(os.listdir())


def leave_journal(name):
    def crash(_):
        raise RuntimeError

    with pytest.raises(RuntimeError):
        solve(PAPER_EXAMPLE, certificate=name, progress=crash)


def test_a_killed_run_is_set_aside_and_resumes(moilfp, tmp_path, caplog):
    with long_run(tmp_path, "--jobs", "2"):
        wait_until((tmp_path / "run.jsonl").exists)
    before = contents(tmp_path)
    assert moilfp("solve", PAPER, "--certificate", "run.jsonl")[0] == 0
    assert names() == ["hard.json", "run.jsonl", "run.old-1.jsonl", "run.old-1.jsonl.journal"]
    for ending in ("jsonl", "jsonl.journal"):
        assert contents(tmp_path)[f"run.old-1.{ending}"] == before[f"run.{ending}"]
    assert caplog.messages[0].endswith("--resume run.old-1.jsonl")
    assert solve("hard.json", resume="run.old-1.jsonl", time_limit=0, verify=False).method


def test_a_finished_certificate_outlives_a_killed_run(tmp_path):
    finished = solve(PAPER_EXAMPLE, certificate="run.jsonl").certificate.read_bytes()
    with long_run(tmp_path) as child:
        assert "kept as run.old-1.jsonl" in child.stderr.readline()
    assert contents(tmp_path)["run.old-1.jsonl"] == finished


@pytest.mark.parametrize("name", ["run.jsonl", "run.jsonl.gz"])
def test_a_finished_certificate_gives_way_only_to_a_finished_one(tmp_path, caplog, name):
    for problem in (OTHER, PAPER_EXAMPLE, PAPER_EXAMPLE):
        solve(problem, certificate=name)
    assert names() == [name]
    aside = name.replace("run", "run.old-1")
    solve(PAPER_EXAMPLE, certificate=name, time_limit=0)
    assert (names(), load(aside).verdict) == ([name, aside], "verified")
    assert caplog.messages[-1].endswith(f"is kept as {aside}")


@pytest.mark.parametrize(
    "less", [{"require": "z1 >= -1"}, {"one_per_point": True}, {"gap": "50%"}, {"best": "max x1"}]
)
def test_a_finished_certificate_is_kept_when_one_that_claims_less_takes_its_name(caplog, less):
    for options in (less, less, {}):
        solve(PAPER_EXAMPLE, certificate="run.jsonl", **options)
    assert names() == ["run.jsonl"]
    solve(PAPER_EXAMPLE, certificate="run.jsonl", **less)
    assert load("run.old-1.jsonl").report.claim == "every efficient solution, 5 in all"
    assert caplog.messages[-1].endswith("is kept as run.old-1.jsonl")


def test_a_cut_off_certificate_is_not_finished(tmp_path):
    path = solve(PAPER_EXAMPLE, certificate="run.jsonl").certificate
    path.write_bytes(cut_off := path.read_bytes()[:-30])
    solve(OTHER, certificate=path)
    assert contents(tmp_path)["run.old-1.jsonl"] == cut_off


def test_the_same_unfinished_work_is_kept_once():
    for _ in range(4):
        solve(PAPER_EXAMPLE, certificate="run.jsonl", steer=STEER)
    assert names() == ["run.jsonl", "run.old-1.jsonl"]


@pytest.mark.parametrize("content", [b"my thesis", b"\x1f\x8bx", b"[]\n", b'{"format": 1}\n'])
@pytest.mark.parametrize("name", ["run.txt", "run.txt.journal"])
def test_a_file_that_is_no_certificate_is_set_aside(tmp_path, caplog, name, content):
    (tmp_path / name).write_bytes(content)
    solve(PAPER_EXAMPLE, certificate="run.txt")
    aside = name.replace("run", "run.old-1")
    assert (names(), contents(tmp_path)[aside]) == ([aside, "run.txt"], content)
    assert caplog.messages == [f"moilfp: {name} is no certificate, so it is set aside as {aside}"]


def test_an_empty_file_is_simply_replaced(tmp_path):
    (tmp_path / "run.jsonl").touch()
    solve(PAPER_EXAMPLE, certificate="run.jsonl")
    assert names() == ["run.jsonl"]


def test_a_journal_of_another_run_gets_a_name_of_its_own():
    leave_journal("other")
    solve(OTHER, certificate="run.jsonl", time_limit=0)
    os.rename("other.journal", "run.jsonl.journal")
    solve(OTHER, certificate="run.jsonl")
    assert solve(OTHER, resume="run.old-1.jsonl").verdict == "verified"
    assert solve(PAPER_EXAMPLE, resume="run.old-2.jsonl").verdict == "verified"


def test_resuming_into_another_file_keeps_both(tmp_path):
    solve(PAPER_EXAMPLE, certificate="a", steer=STEER)
    solve(OTHER, certificate="b", time_limit=0)
    before = contents(tmp_path)
    assert solve(PAPER_EXAMPLE, resume="a", certificate="b").verdict == "verified"
    after = contents(tmp_path)
    assert (after["a"], after["b.old-1"]) == (before["a"], before["b"])


def test_resuming_keeps_a_file_that_is_not_its_journals(tmp_path):
    leave_journal("run")
    (tmp_path / "run").write_text("my thesis", encoding="utf-8")
    assert solve(PAPER_EXAMPLE, resume="run").verdict == "verified"
    assert contents(tmp_path)["run.old-1"] == b"my thesis"


def test_resuming_keeps_a_certificate_that_is_ahead_of_a_stale_journal(tune, tmp_path):
    tune(tree_nodes=1)
    leave_journal("run")
    solve(PAPER_EXAMPLE, certificate="further", steer=lambda choice: [])
    os.rename("further", "run")
    ahead = contents(tmp_path)["run"]
    solve(PAPER_EXAMPLE, resume="run", time_limit=0)
    assert contents(tmp_path)["run.old-1"] == ahead


@pytest.mark.parametrize("foreign", [True, False])
def test_resuming_passes_over_a_foreign_or_damaged_journal(tmp_path, foreign):
    leave_journal("other")
    journal = contents(tmp_path)["other.journal"][: None if foreign else 40]
    solve(OTHER, certificate="run", time_limit=0)
    (tmp_path / "run.journal").write_bytes(journal)
    assert solve(OTHER, resume="run").verdict == "verified"
    assert contents(tmp_path)["run.old-1.journal"] == journal


def test_a_finished_certificate_outlives_a_rejected_one(tmp_path):
    good = solve(PAPER_EXAMPLE, certificate="run").certificate.read_bytes()
    (tmp_path / "spoilt").write_bytes(good.replace(b"32/7", b"33/7"))
    assert solve(PAPER_EXAMPLE, resume="spoilt", certificate="run").verdict == "rejected"
    assert contents(tmp_path)["run.old-1"] == good


def test_a_symbolic_link_stays_and_its_target_is_kept(tmp_path):
    os.mkdir("disk")
    solve(OTHER, certificate="disk/proof.jsonl", time_limit=0)
    before = contents(tmp_path / "disk")["proof.jsonl"]
    os.symlink("disk/proof.jsonl", "link")
    solve(PAPER_EXAMPLE, certificate="link")
    assert (os.path.islink("link"), load("disk/proof.jsonl").verdict) == (True, "verified")
    assert contents(tmp_path / "disk")["proof.old-1.jsonl"] == before


def test_an_audit_keeps_a_journal():
    leave_journal("run.jsonl")
    audit(OTHER, [s.x for s in solve(OTHER).solutions], certificate="run.jsonl")
    assert solve(PAPER_EXAMPLE, resume="run.old-1.jsonl").verdict == "verified"


@pytest.mark.parametrize("finished", [True, False])
@pytest.mark.parametrize(
    ("problem", "options"),
    [
        (parse_problem("max 1 / (x - 1)\n0 <= x <= 3"), {}),
        (PAPER_EXAMPLE, {"resume": "absent"}),
        (PAPER_EXAMPLE, {"steer": lambda choice: [99]}),
    ],
)
def test_bad_input_leaves_everything_as_it_was(tmp_path, problem, options, finished):
    leave_journal("other")
    solve(PAPER_EXAMPLE, certificate="run.old-1", steer=STEER)
    solve(PAPER_EXAMPLE, certificate="run", steer=None if finished else STEER)
    os.rename("other.journal", "run.journal")
    before = contents(tmp_path)
    with pytest.raises(InputError) as refusal:
        solve(problem, certificate="run", **options)
    assert contents(tmp_path) == before
    assert "is saved" not in str(refusal.value)


def test_the_drafts_of_a_killed_run_are_cleared(tmp_path):
    for name in (".run.123.journal", ".run.0123abcd.tmp", ".run.notes.tmp"):
        (tmp_path / name).write_text("{", encoding="utf-8")
    solve(PAPER_EXAMPLE, certificate="run")
    assert names() == [".run.notes.tmp", "run"]
