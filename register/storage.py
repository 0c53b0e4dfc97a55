"""A folder in which a file is either whole or absent, whenever the power fails or the disk fills."""

import errno
import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO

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
