"""The flags on how to read a problem, shared by every command that takes one."""

import argparse

from moilfp_verify.formats.problems import read_problem
from moilfp_verify.model.problem import Problem


def add_problem_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("reading the problem").add_argument
    add("--encoding", metavar="NAME", help="the code page of files that are not Unicode")


def load_problem(path: str, arguments: argparse.Namespace) -> Problem:
    return read_problem(path, encoding=arguments.encoding)
