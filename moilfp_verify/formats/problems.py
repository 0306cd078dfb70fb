"""Reading and writing problems."""

import os

from moilfp_verify.files import PathLike, write_atomically
from moilfp_verify.formats.decoding import read_text
from moilfp_verify.formats.json_problem import json_text, problem_from_json
from moilfp_verify.formats.strict_json import load_json
from moilfp_verify.model.problem import Problem
from moilfp_verify.model.validation import located


def read_problem(path: PathLike, *, encoding: str | None = None) -> Problem:
    data = load_json(read_text(path, encoding), os.fspath(path))
    with located(os.fspath(path)):
        return problem_from_json(data)


def write_problem(problem: Problem, path: PathLike) -> None:
    write_atomically(path, json_text(problem))
