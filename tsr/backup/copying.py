"""Copies an installation into an archive, and back."""

from contextlib import closing, suppress
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.files import File
from django.core.files.storage import Storage
from django.core.management import call_command
from django.db import connection, transaction

from register import clock
from register.checkpoints import checkpoint_files, keys
from register.storage import WholeFiles, new_file, walk
from tsr.backup import BackupError, archive, tables

KEY_FILES = {"SECRET_KEY": "secret-key", "CHECKPOINT_KEY": "checkpoint-key"}


def _folders() -> dict[str, Storage]:
    return {"checkpoints/": checkpoint_files.storage(), "files/": WholeFiles(settings.MEDIA_ROOT)}


def stored_keys() -> dict[str, Path]:
    """The settings whose keys come from the data folder. One given in the environment is the operator's to keep."""
    paths = {setting: settings.DATA_DIR / name for setting, name in KEY_FILES.items()}
    return {
        it: path for it, path in paths.items() if path.exists() and path.read_text().strip() == getattr(settings, it)
    }


def back_up(path: Path, with_keys: bool = True, leave_free_gb: float = 0) -> dict[str, Any]:
    """Gives the manifest."""
    with new_file(path, 0o600) as file, closing(archive.Writer(file, leave_free_gb)) as writer:
        # In this order, no checkpoint is ahead of the rows, and no row is ahead of its file.
        _add_folder(writer, "checkpoints/")
        with tables.snapshot():
            migrations = tables.applied()
            if not migrations:
                raise BackupError("There is no register in this database. Check TSR_DATA_DIR and DATABASE_URL.")
            found = tables.tables_at(migrations)
            for name, table in found.items():
                writer.add(f"tables/{name}.jsonl", tables.dump(table))
        _add_folder(writer, "files/")
        for key in stored_keys().values() if with_keys else ():
            writer.add(f"keys/{key.name}", [key.read_bytes()])
        return writer.finish(
            made_at=clock.now().isoformat(timespec="seconds"),
            engine=connection.vendor,
            migrations=migrations,
            tables={name: tables.columns(table) for name, table in found.items()},
            public_keys=keys.trusted(),
        )


def _add_folder(writer: archive.Writer, folder: str) -> None:
    storage = _folders()[folder]
    for name in walk(storage):
        with suppress(FileNotFoundError), storage.open(name) as file:  # an expired download may go meanwhile
            writer.add(folder + name, file.chunks())


def restore(path: Path) -> dict[str, Any]:
    """Gives the manifest. The rows go in as one transaction, so after a failure it can be run again."""
    with closing(archive.Reader(path)) as reader:
        migrations = [(app, name) for app, name in reader.manifest["migrations"]]
        found = tables.tables_at(migrations)
        if {it: set(tables.columns(found[it])) for it in found} != {
            name: set(columns) for name, columns in reader.manifest["tables"].items()
        }:
            raise BackupError(f"{path} does not have the tables that its migrations make. Nothing was changed.")
        if occupied := tables.occupied():
            raise BackupError(f"The database is not empty: {occupied[0]} has rows. Restore into a new one.")
        new_keys = _keys_to_take(reader)
        tables.migrate_empty_database_to(migrations)
        with transaction.atomic():
            for name, columns in reader.manifest["tables"].items():
                with reader.open(f"tables/{name}.jsonl") as lines:
                    tables.load(found[name], columns, lines)
            _put_keys(new_keys)
            _put_files(reader)
    call_command("migrate", verbosity=0)  # on to this release, and the triggers
    return reader.manifest


def _keys_to_take(reader: archive.Reader) -> dict[str, str]:
    held = set(reader.under("keys/"))
    taken = {}
    for setting, path in stored_keys().items():
        if path.name in held:
            with reader.open(f"keys/{path.name}") as file:
                taken[setting] = file.read().decode().strip()
    signer, retired = keys.public_key_of(taken.get("CHECKPOINT_KEY", settings.CHECKPOINT_KEY)), keys.trusted()[1:]
    if signer not in keys.trusted() and keys.public_key() not in retired and checkpoint_files.chains():
        raise BackupError(f"{settings.CHECKPOINT_DIR} holds another installation's checkpoints. Use a new folder.")
    if untrusted := [it for it in reader.manifest["public_keys"] if it not in (signer, *retired)]:
        raise BackupError(
            "The backup's checkpoints were signed with a key that is not set here. Set TSR_CHECKPOINT_KEY as it was, "
            f"or set TSR_CHECKPOINT_RETIRED_KEYS={','.join(untrusted)}. Nothing was changed."
        )
    return taken


def _put_keys(new_keys: dict[str, str]) -> None:
    for setting, key in new_keys.items():
        path = settings.DATA_DIR / KEY_FILES[setting]
        if key != getattr(settings, setting):
            path.unlink()
            with new_file(path, 0o600) as file:
                file.write(key.encode())
            setattr(settings, setting, key)


def _put_files(reader: archive.Reader) -> None:
    for name in reader.under("checkpoints/"):
        with reader.open(f"checkpoints/{name}") as file:
            checkpoint_files.restore(name, file)
    storage = _folders()["files/"]
    for name in reader.under("files/"):
        with reader.open(f"files/{name}") as file:
            storage.save(name, File(file))
