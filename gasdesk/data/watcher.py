"""Following the data folder from a thread, so that a share that hangs never holds up the window."""

import threading
import time
from contextlib import suppress
from functools import cached_property
from typing import Any, NamedTuple

import msgspec

from gasdesk.data import atomic, folder
from gasdesk.data.folder import Files, Location, Signature, Unreachable
from gasdesk.data.settings import copy_path
from gasdesk.text.i18n import _
from gasdesk.text.problems import Refusal

# Shares send no reliable notifications, so the folder is polled.
POLL_SECONDS = 1.0
SILENCE_SECONDS = 4.0
# A full read also catches an edit that kept a file's size and time, and a change of permissions.
_FULL_READ_SECONDS = 60.0


class Reading(NamedTuple):
    files: Files | None  # None while there is neither an answer nor a copy
    taken: float = 0.0
    writable: bool = False
    trouble: str | None = None  # why `files` is only the last good copy
    unmade: bool = False  # a folder named by the user that does not exist yet


class _Copy(msgspec.Struct):
    folder: str
    files: dict[str, Any]  # msgspec cannot declare bytes | str, though it tells them apart


class Watcher:
    def __init__(self, location: Location) -> None:
        self.location = location
        self._latest: Reading | None = None
        self._signature: Signature | None = None
        self._read_fully = self._asked = time.monotonic()
        self._answered, self._wake = threading.Event(), threading.Event()
        self._polled, self._answer_to = threading.Condition(), 0.0
        self._stopped = False
        # A daemon, so that a call that never returns cannot keep the program from closing.
        threading.Thread(target=self._run, name="data folder", daemon=True).start()

    def stop(self) -> None:
        self._stopped = True
        self._wake.set()

    def refresh(self) -> None:
        """Read now, and wait a little for it. Not for the UI thread."""
        asked = time.monotonic()
        self._wake.set()
        with self._polled:
            self._polled.wait_for(lambda: self._answer_to >= asked, SILENCE_SECONDS)

    def reading(self, wait: float = 0.0) -> Reading:
        """The newest state known. Waits at most `wait` seconds, and only for the very first answer."""
        self._answered.wait(wait)
        latest = self._latest
        if latest and time.monotonic() - self._asked < SILENCE_SECONDS + POLL_SECONDS:
            return latest
        return self._failed(Unreachable(self.location.path, _("no answer")), latest)

    def _failed(self, cause: Refusal, last: Reading | None) -> Reading:
        return (last or self._kept_copy)._replace(writable=False, trouble=str(cause))

    @cached_property
    def _kept_copy(self) -> Reading:
        path = copy_path(self.location.path)
        with suppress(OSError, msgspec.DecodeError, UnicodeError):
            copy = msgspec.msgpack.decode(path.read_bytes(), type=_Copy)
            if copy.folder == str(self.location.path):
                return Reading(copy.files, path.stat().st_mtime)
        return Reading(None)

    def _run(self) -> None:
        while not self._stopped:
            self._asked = time.monotonic()
            try:
                with folder.reaching(self.location.path):
                    self._poll()
            except Refusal as refusal:
                self._signature = None
                self._latest = self._failed(refusal, self._latest)
            self._answered.set()
            with self._polled:
                self._answer_to = self._asked
                self._polled.notify_all()
            self._wake.wait(POLL_SECONDS)
            self._wake.clear()

    def _poll(self) -> None:
        last = self._latest
        recent = time.monotonic() - self._read_fully < _FULL_READ_SECONDS
        if last and recent and folder.signature(self.location) == self._signature:
            self._latest = last._replace(taken=time.time())
            return
        signature, files = folder.read_folder(self.location)
        if not files and not self.location.is_default and (last or self._kept_copy).files and self._is_bare():
            # What a share's mount point looks like when the share is gone.
            raise Unreachable(self.location.path, _("it is suddenly empty"))
        if last and last.files == files:
            files = last.files  # the same object tells the window that nothing changed
        unmade = self.location.is_named_but_absent()
        self._latest = Reading(files, time.time(), folder.is_writable(self.location.path), unmade=unmade)
        if files:
            self.location = self.location._replace(may_be_new=False)
        self._answered.set()
        readable = all(isinstance(content, bytes) for content in files.values())
        self._signature, self._read_fully = signature if readable else None, time.monotonic()
        if files or self._kept_copy.files or (last and last.files):
            self._keep(files, changed=last is None or last.files is not files or last.trouble is not None)

    def _is_bare(self) -> bool:
        with suppress(OSError):
            return not any(self.location.path.iterdir())
        return True

    def _keep(self, files: Files, changed: bool) -> None:
        """The copy's time says when the folder was last seen to hold these files."""
        path = copy_path(self.location.path)
        with suppress(OSError, UnicodeError):  # the copy is only a fall-back
            if changed or not path.exists():
                path.parent.mkdir(parents=True, exist_ok=True)
                atomic.write(path, msgspec.msgpack.encode(_Copy(str(self.location.path), dict(files))))
            else:
                path.touch()
