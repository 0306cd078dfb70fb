"""The flag -v shows the search's log on standard error."""

import argparse
import logging
from collections.abc import Iterator
from contextlib import contextmanager


def add_verbosity(parser: argparse.ArgumentParser) -> None:
    purpose = "show which engine runs, why, and where the time goes; twice, show each task"
    parser.add_argument("-v", "--verbose", action="count", default=0, help=purpose)


@contextmanager
def showing_log(verbosity: int) -> Iterator[None]:
    if not verbosity:
        yield
        return
    logger, handler = logging.getLogger("moilfp_verify"), logging.StreamHandler()
    level = logger.level
    logger.addHandler(handler)
    logger.setLevel(logging.INFO if verbosity == 1 else logging.DEBUG)
    try:
        yield
    finally:
        logger.removeHandler(handler)
        logger.setLevel(level)
