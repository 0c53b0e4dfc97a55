"""A folder in which a file is either whole or absent, whenever the power fails or the disk fills."""

import os
import tempfile
from collections.abc import Iterator
from pathlib import Path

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
        with tempfile.NamedTemporaryFile(dir=path.parent, prefix=DRAFT) as draft:
            draft.writelines(content.chunks())
            draft.flush()
            os.fchmod(draft.fileno(), self.file_permissions_mode or 0o644)
            os.fsync(draft.fileno())
            try:
                os.link(draft.name, path)
            except FileExistsError:
                return name
        sync_folder(path.parent)
        return name


def sync_folder(path: Path) -> None:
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
