"""The templates, style and script that ship beside this module."""

from importlib.resources import files
from string import Template


def asset(name: str) -> str:
    return files("moilfp_verify.figures.report").joinpath(name).read_text(encoding="utf-8")


def filled(name: str, **html: str) -> str:
    return Template(asset(name)).substitute(html)
