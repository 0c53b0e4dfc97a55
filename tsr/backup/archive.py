"""The archive: a ZIP file whose manifest lists every other member with its SHA-256."""

import hashlib
import json
import re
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


class Writer:
    def __init__(self, file: IO[bytes]) -> None:
        self.zip = zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=3)
        self.members: dict[str, str] = {}

    def add(self, name: str, chunks: Iterable[bytes]) -> None:
        digest = hashlib.sha256()
        with self.zip.open(name, "w", force_zip64=True) as member:
            for chunk in chunks:
                digest.update(chunk)
                member.write(chunk)
        self.members[name] = digest.hexdigest()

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
