import gzip

import pytest

from moilfp_verify import InputError
from moilfp_verify.formats import decoding
from moilfp_verify.formats.decoding import decode, read_text

TEXT = "max coût\ncoût <= 3\n"


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r", "\r\r\n"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
def test_unicode_needs_no_note(encoding, ending):
    assert decode(TEXT.replace("\n", ending).encode(encoding), "f", note=pytest.fail) == TEXT


def test_a_legacy_code_page_is_named_or_noted():
    with pytest.warns(UserWarning, match="f: line 1 is not UTF-8.*--encoding") as caught:
        assert decode(TEXT.encode("cp1252"), "f") == TEXT
    assert caught[0].filename == __file__
    assert decode("цена".encode("cp1251"), "f", "cp1251", note=pytest.fail) == "цена"
    with pytest.raises(InputError, match="not a known text encoding"):
        decode(b"a", "f", "hex")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (gzip.compress(b"max x")[:-3], "damaged or cut short"),
        (gzip.compress(b" " * 2**21), "past the limit of 1 MiB"),
        (b" " * 2**21, "past the limit of 1 MiB"),
        (b"PK\x03\x04", "a zip archive"),
        (b"\x00\x00\x00\xff", "binary data"),
        ("coût\n".encode() + b"\xe9", "line 2: is not UTF-8"),
    ],
    ids=["cut", "bomb", "large", "zip", "binary", "mixed"],
)
def test_refusals(tmp_path, monkeypatch, content, message):
    monkeypatch.setattr(decoding, "MAX_BYTES", 2**20)
    (tmp_path / "f").write_bytes(content)
    with pytest.raises(InputError, match=message):
        read_text(tmp_path / "f")
