"""Replacing a file so that it is always whole."""

import errno
import os
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from gasdesk.text.i18n import _
from gasdesk.text.problems import Refusal

STAGED = ".staged-*.tmp"
# A virus scanner or a reader holds a file for a moment on Windows.
_WAITS = (0.02, 0.05, 0.1, 0.2, 0.4, 0.8)


def discard(path: Path) -> None:
    with suppress(OSError):
        path.unlink()


def stage(path: Path, content: bytes) -> Path:
    """Write the content beside its file, and to the disk."""
    staged = path.with_name(STAGED.replace("*", os.urandom(8).hex()))
    try:
        with staged.open("xb") as stream:
            stream.write(content)
            stream.flush()
            os.fsync(stream.fileno())
        if sys.platform != "win32" and path.exists():
            staged.chmod(path.stat().st_mode)
    except BaseException:
        discard(staged)
        raise
    return staged


def replace(source: Path, target: Path) -> None:
    for wait in (*_WAITS, None):
        try:
            source.replace(target)
            break
        except PermissionError:
            if wait is None:
                raise
            time.sleep(wait)
    if sys.platform != "win32":
        with suppress(OSError):  # not every file system can flush a folder
            handle = os.open(target.parent, os.O_RDONLY)
            try:
                os.fsync(handle)
            finally:
                os.close(handle)


def write(path: Path, content: bytes) -> None:
    staged = stage(path, content)
    try:
        replace(staged, path)
    finally:
        discard(staged)


@contextmanager
def saving(path: Path) -> Iterator[None]:
    """Turn the system's errors into a refusal that says what to do."""
    try:
        yield
    except OSError as error:
        if error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
            cause = _("The disk is full.")
        elif isinstance(error, PermissionError) or error.errno == errno.EROFS:
            cause = _("It is read-only, or a file is open in another program such as Excel.")
        else:
            cause = str(error.strerror or error)
        raise Refusal(_("Nothing was saved to {path}. {cause}").format(path=path, cause=cause)) from None


def save_file(path: Path, content: bytes) -> None:
    with saving(path):
        write(path, content)
