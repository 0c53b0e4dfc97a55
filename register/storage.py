"""A folder in which a file is either whole or absent, whenever the power fails or the disk fills."""

import errno
import fcntl
import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO

from django.conf import settings
from django.core.files import File
from django.core.files.storage import FileSystemStorage, Storage

DRAFT = ".draft-"


class WholeFiles(FileSystemStorage):
    """The first file saved under a name stays, so several workers can share the folder with no lock."""

    def get_available_name(self, name: str, max_length: int | None = None) -> str:
        return name

    def _save(self, name: str, content: File) -> str:
        path = Path(self.path(name))
        path.parent.mkdir(parents=True, exist_ok=True)
        with suppress(FileExistsError), new_file(path, self.file_permissions_mode or 0o644) as draft:
            draft.writelines(content.chunks())
        return name


@contextmanager
def new_file(path: Path, mode: int = 0o644) -> Iterator[IO[bytes]]:
    """A file that takes its name only once it is whole and on the disk, and never replaces another."""
    if path.exists():
        raise FileExistsError(errno.EEXIST, "It exists already", str(path))
    if not path.parent.is_dir():
        raise FileNotFoundError(errno.ENOENT, "There is no such folder", str(path.parent))
    with tempfile.NamedTemporaryFile(dir=path.parent, prefix=DRAFT) as draft:
        yield draft
        draft.flush()
        os.fsync(draft.fileno())
        with suppress(PermissionError):  # a memory stick's file system has no modes
            os.fchmod(draft.fileno(), mode)
        try:
            os.link(draft.name, path)
        except PermissionError:  # and no links
            Path(draft.name).rename(path)
            Path(draft.name).touch()
    _sync_folder(path.parent)


def replace_file(path: Path, content: bytes) -> None:
    """After a crash the file has its old content or its new, and never a part. The caller must hold a lock."""
    draft = path.with_name(DRAFT + path.name)
    draft.unlink(missing_ok=True)  # one that a crash left may belong to another user
    with draft.open("xb") as file:
        file.write(content)
        file.flush()
        os.fsync(file.fileno())
        with suppress(PermissionError):
            os.fchmod(file.fileno(), 0o644)
    draft.replace(path)
    _sync_folder(path.parent)


@contextmanager
def locked(folder: Path) -> Iterator[None]:
    """Shuts out other threads, processes and servers that ask for it. The lock is freed if its holder is killed."""
    with (folder / ".lock").open("ab") as file:
        fcntl.flock(file, fcntl.LOCK_EX)
        yield


def scratch_file() -> IO[bytes]:
    """A file with no name, so a killed process leaves nothing behind. It is not in /tmp, which is often memory."""
    return tempfile.TemporaryFile(dir=settings.DATA_DIR)


def _sync_folder(path: Path) -> None:
    """A new name survives a power cut only once its folder is on the disk."""
    folder = os.open(path, os.O_RDONLY)
    try:
        os.fsync(folder)
    finally:
        os.close(folder)


def listing(storage: Storage, folder: str = "") -> tuple[list[str], list[str]]:
    """The folders and the files in a folder, sorted, leaving out hidden ones. A missing folder is empty."""
    try:
        folders, files = storage.listdir(folder)
    except FileNotFoundError:
        return [], []
    return sorted(it for it in folders if it[0] != "."), sorted(it for it in files if it[0] != ".")


def walk(storage: Storage, folder: str = "") -> Iterator[str]:
    folders, files = listing(storage, folder)
    yield from (folder + name for name in files)
    for name in folders:
        yield from walk(storage, f"{folder}{name}/")
