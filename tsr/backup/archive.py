"""The archive: a ZIP file whose manifest lists every other member with its SHA-256."""

import hashlib
import json
import re
import shutil
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import IO, Any

from tsr.backup import BackupError

FORMAT = "tsr-backup/1"
MANIFEST = "manifest.json"
_MEMBER = re.compile(r"(tables|keys|files|checkpoints)(/[^./\\][^/\\]*)+")
_MANIFEST_KEYS = {"format", "made_at", "engine", "migrations", "tables", "public_keys", "members"}
_BETWEEN_LOOKS_AT_THE_DISK = 1_000_000  # bytes


class Writer:
    def __init__(self, file: IO[bytes], leave_free_gb: float = 0) -> None:
        self.folder, self.leave_free_gb, self.until_look = Path(file.name).parent, leave_free_gb, 0
        self.zip = zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=3)
        self.members: dict[str, str] = {}

    def add(self, name: str, chunks: Iterable[bytes]) -> None:
        digest = hashlib.sha256()
        with self.zip.open(name, "w", force_zip64=True) as member:
            for chunk in chunks:
                self._check_room_for(chunk)
                digest.update(chunk)
                member.write(chunk)
        self.members[name] = digest.hexdigest()

    def _check_room_for(self, chunk: bytes) -> None:
        """The database may be on the same disk, and it takes no entry once that is full."""
        self.until_look -= len(chunk)
        if self.leave_free_gb and self.until_look < 0:
            self.until_look = _BETWEEN_LOOKS_AT_THE_DISK
            if shutil.disk_usage(self.folder).free - len(chunk) < self.leave_free_gb * 1e9:
                raise BackupError(
                    f"No backup was made, because it would leave less than {self.leave_free_gb:g} GB free in "
                    f"{self.folder}. Move older backups to another disk, or make this one larger."
                )

    def finish(self, **facts: Any) -> dict[str, Any]:
        manifest = {"format": FORMAT, **facts, "members": self.members}
        self.zip.writestr(MANIFEST, json.dumps(manifest, indent=1))
        return manifest

    def close(self) -> None:
        self.zip.close()


class Reader:
    """Opening it reads it all, so that damage is found before anything is changed."""

    def __init__(self, path: Path) -> None:
        self.file = path.open("rb")
        try:
            self.zip = zipfile.ZipFile(self.file)
            self.manifest: dict[str, Any] = json.loads(self.zip.read(MANIFEST))
            self._check()
        except (
            zipfile.BadZipFile,
            zlib.error,
            OSError,
            EOFError,
            RuntimeError,
            LookupError,
            ValueError,
            TypeError,
        ) as error:
            self.close()
            raise BackupError(f"{path} is damaged, or is not a backup ({error}). Nothing was changed.") from error

    def _check(self) -> None:
        if self.manifest["format"] != FORMAT:
            raise ValueError("its format needs a later release")
        if not self.manifest.keys() >= _MANIFEST_KEYS:
            raise ValueError("its manifest is incomplete")
        for name, digest in self.manifest["members"].items():
            if not _MEMBER.fullmatch(name):
                raise ValueError(f"{name} has no place in one")
            with self.zip.open(name) as member:
                if hashlib.file_digest(member, "sha256").hexdigest() != digest:  # type: ignore[call-overload]
                    raise ValueError(f"{name} does not match its checksum")

    def under(self, folder: str) -> Iterator[str]:
        return (name.removeprefix(folder) for name in self.manifest["members"] if name.startswith(folder))

    def open(self, name: str) -> IO[bytes]:
        return self.zip.open(name)

    def close(self) -> None:
        self.file.close()
