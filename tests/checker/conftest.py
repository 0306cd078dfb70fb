import pytest

from moilfp_verify.checker import check


@pytest.fixture
def judge(tmp_path):
    """Check a Draft or bytes."""

    def run(content, **options):
        path = tmp_path / "certificate.jsonl"
        path.write_bytes(bytes(content))
        return check(path, **options)

    return run
