import re
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]


def pictures_on_the_page():
    page = (ROOT / "docs" / "gallery.md").read_text(encoding="utf-8")
    return set(re.findall(r'src="gallery/([^"]+)"', page))


def test_the_page_shows_just_the_stored_pictures():
    assert pictures_on_the_page() == {path.name for path in (ROOT / "docs" / "gallery").iterdir()}


@pytest.mark.system
def test_the_script_makes_every_picture(tmp_path):
    subprocess.run([sys.executable, ROOT / "examples" / "gallery.py", tmp_path], check=True)
    assert {path.name for path in tmp_path.iterdir()} == pictures_on_the_page()
