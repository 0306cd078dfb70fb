"""Whatever lies where a run is about to write its certificate and journal is kept, as a backup."""

import filecmp
import logging
import os
import re
import shutil
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path

from moilfp_verify.certificate import glance
from moilfp_verify.certificate.journal import journal_path
from moilfp_verify.errors import CannotWrite, InputError
from moilfp_verify.files import check_writable, same_file, writing
from moilfp_verify.locking import lock_path, locked, refuse_in_use

# A shorter run that replaces one finished certificate by another has nothing to say.
QUIET_SECONDS = 1.0

_tell = logging.getLogger("moilfp_verify").warning


@contextmanager
def backing_up(certificate: Path, resume: Path | None) -> Iterator["Backups"]:
    """Hold `certificate` for one run, which calls `make_room` before it first writes."""
    check_writable(certificate)
    for other in (resume, Path(str(certificate).removesuffix(".journal"))):
        if other:
            refuse_in_use(other)
    with locked(certificate):
        backups = Backups(certificate)
        try:
            yield backups
        except InputError as error:
            if not isinstance(error, CannotWrite):  # after a full disk there is work to resume
                backups.undo()
            raise
        finally:
            backups.settle()


class Backups:
    """Every step is one rename or link, so a kill at any moment loses nothing."""

    def __init__(self, certificate: Path) -> None:
        self._named, self._journal = certificate, journal_path(certificate)
        # A certificate is written through a symbolic link, and its journal beside the link.
        is_link = certificate.is_symlink()
        self._file = Path(os.path.realpath(certificate)) if is_link else certificate
        self.rejected = False  # to be set if the checker rejects the new certificate
        self._source: Path | None = None
        self._before: tuple[int, int] | None = None
        self._can_undo = False
        self._moves: list[tuple[Path, Path, bool]] = []
        self._spare: Path | None = None
        self._spare_is_new = False
        self._timer = threading.Timer(QUIET_SECONDS, self._tell_of_spare)

    def make_room(self, source: Path | None) -> None:
        """`source` is the certificate or journal that the run resumes, which must stay."""
        file, self._source = self._file, source
        journals = [
            journal
            for journal in dict.fromkeys([self._journal, journal_path(file)])
            if _holds_something(journal) and not self._is_source(journal)
        ]
        with writing(self._named):
            _remove_drafts(self._named, file)
            if glance.claims_completeness(file):
                self._keep_spare()
            elif _holds_something(file) and not self._is_resumed():
                own = journal_path(file)
                paired = own in journals and glance.same_run(file, own)
                self._set_aside(file, [own, file] if paired else [file])
            for journal in filter(os.path.lexists, journals):
                self._set_aside(journal.with_suffix(""), [journal])
        self._can_undo, self._before = not self._is_source(self._journal), _identity(file)

    def _is_source(self, path: Path) -> bool:
        return self._source is not None and same_file(path, self._source)

    def _is_resumed(self) -> bool:
        """Tell whether the run starts from all that the file holds."""
        file, journal = self._file, self._journal
        return self._is_source(file) or (
            self._is_source(journal)
            and glance.same_run(file, journal)
            and glance.count_trees(journal) >= glance.count_trees(file)
        )

    def _set_aside(self, name: Path, files: list[Path]) -> None:
        """`files` are `name`, its journal or both, and they move to one new name."""
        is_work = glance.first_line(files[0]) is not None
        aside, is_new = _aside_name(name, files)
        for file in files:
            target = aside if file == name else journal_path(aside)
            if is_new:
                file.replace(target)
            else:
                file.unlink()
            self._moves.append((file, target, is_new))
        if is_work:
            _tell(
                f"moilfp: {files[-1]} held an unfinished run, which is set aside; "
                f"go on with it by --resume {aside}"
            )
        else:
            _tell(f"moilfp: {files[0]} is no certificate, so it is set aside as {target}")

    def _keep_spare(self) -> None:
        """A finished certificate stays in its place until the run first writes there."""
        spare, self._spare_is_new = _aside_name(self._file, [self._file])
        if self._spare_is_new:
            try:
                os.link(self._file, spare)
            except OSError:  # a file system without links
                self._file.replace(spare)
                shutil.copy2(spare, self._file)
        self._spare = spare
        self._timer.start()

    def _tell_of_spare(self) -> None:
        _tell(
            f"moilfp: the finished certificate in {self._named} is kept as {self._spare} "
            "unless this run finishes"
        )

    def undo(self) -> bool:
        """Put everything back, unless the run has come as far as to write a certificate."""
        if not self._can_undo or _identity(self._file) != self._before:
            return False
        with writing(self._named):
            self._journal.unlink(missing_ok=True)
            for file, target, was_new in reversed(self._moves):
                if was_new:
                    target.replace(file)
                else:
                    shutil.copy2(target, file)
                _tell(f"moilfp: {file} is back in its place")
        return True

    def settle(self) -> None:
        """Drop the spare of a finished certificate if one that supersedes it is in its place."""
        if self._spare is None:
            return
        self._timer.cancel()
        untouched = _identity(self._file) == self._before
        finished = not self.rejected and glance.supersedes(self._file, self._spare)
        if untouched or (finished and glance.has_end_line(self._spare)):
            if self._spare_is_new:
                with suppress(OSError):
                    self._spare.unlink()
        else:
            _tell(f"moilfp: the certificate that was in {self._named} is kept as {self._spare}")


def _holds_something(path: Path) -> bool:
    return os.path.exists(path) and not (os.path.isfile(path) and os.path.getsize(path) == 0)


def _identity(path: Path) -> tuple[int, int] | None:
    with suppress(OSError):
        status = path.stat()
        return status.st_ino, status.st_mtime_ns
    return None


def _aside_name(name: Path, files: list[Path]) -> tuple[Path, bool]:
    """Give the first run.old-N.jsonl that is free or holds just these files, and which it is."""
    stem = Path(name.name.removesuffix(".gz")).stem
    for number in count(1):
        aside = name.with_name(f"{stem}.old-{number}{name.name.removeprefix(stem)}")
        if os.path.lexists(lock_path(aside)):
            continue
        pairs = (name, aside), (journal_path(name), journal_path(aside))
        if not any(os.path.lexists(new) for _, new in pairs):
            return aside, True
        if all(_is_copy(old, new) if old in files else not new.exists() for old, new in pairs):
            break
    return aside, False


def _is_copy(old: Path, new: Path) -> bool:
    filecmp.clear_cache()  # it trusts sizes and times
    with suppress(OSError):
        return not new.is_symlink() and filecmp.cmp(old, new, shallow=False)
    return False


def _remove_drafts(*files: Path) -> None:
    """A killed run may have left a partial copy of what is saved."""
    for file in set(files):
        draft = re.compile(rf"\.{re.escape(file.name)}\.([0-9]+\.journal|[0-9a-f]{{8}}\.tmp)")
        with suppress(OSError):
            for name in filter(draft.fullmatch, os.listdir(file.parent)):
                file.with_name(name).unlink()
