"""Check the proof in this folder: python check.py

It compares the files with SHA256SUMS, and then runs the checker on the certificate and the problem.
The exit code is 0 only if the proof is verified.
"""

import hashlib
import os
import runpy
import sys


def altered_files() -> "list[str]":
    with open("SHA256SUMS", encoding="ascii") as sums:
        listed = [line.rstrip().partition("  ") for line in sums]
    altered = []
    for digest, _, name in listed:
        with open(name, "rb") as file:
            if hashlib.file_digest(file, "sha256").hexdigest() != digest:
                altered.append(name)
    return altered


def main() -> None:
    if sys.version_info < (3, 11):  # noqa: UP036
        print("The checker needs Python 3.11 or later.", file=sys.stderr)
        sys.exit(2)
    os.chdir(os.path.dirname(os.path.abspath(__file__)))
    try:
        altered = altered_files()
    except (FileNotFoundError, ValueError) as error:
        sys.exit(f"REJECTED: the bundle is damaged, or not wholly unpacked: {error}")
    if altered:
        sys.exit(f"REJECTED: changed since the bundle was made: {', '.join(altered)}")
    sys.dont_write_bytecode = True
    sys.argv[1:1] = ["certificate.jsonl.gz", "--problem", "problem.json"]
    runpy.run_path(os.path.join("checker", "__main__.py"), run_name="__main__")


if __name__ == "__main__":
    try:
        main()
    except KeyboardInterrupt:
        print("interrupted, so there is no verdict", file=sys.stderr)
        sys.exit(3)
    except Exception as crash:  # Python would exit 1, which means "rejected"
        cause = f"{type(crash).__name__}: {crash}"
        print(f"unexpected error, so there is no verdict: {cause}", file=sys.stderr)
        sys.exit(4)
