"""Where checkpoints are kept: one file each, outside the database, never changed or removed.

AAA-BBB/00000001/000000012345-9f86d081.txt     chain, ten thousands, entry number and the start of its hash
AAA-BBB/loss-<digest>.json                     a signed admission that some of them no longer hold
"""

import hashlib
import json
import re
from collections.abc import Iterator
from typing import Any

from django.conf import settings
from django.core.files.base import ContentFile
from django.core.files.storage import Storage

from register import chain as hashing
from register import clock
from register.checkpoints import keys
from register.checkpoints.checkpoint import Checkpoint
from register.storage import WholeFiles, listing

PER_FOLDER = 10_000
_FILE = re.compile(r"(\d{12})-[0-9a-f]{8}\.txt")


class Contradiction(Exception):
    """A chain and its checkpoints disagree, or a checkpoint is not genuine."""


def storage() -> Storage:
    return WholeFiles(settings.CHECKPOINT_DIR)


def chains() -> list[str]:
    return listing(storage())[0]


def name_of(checkpoint: Checkpoint) -> str:
    return f"{checkpoint.chain}/{checkpoint.seq // PER_FOLDER:08}/{checkpoint.seq:012}-{checkpoint.hash[:8]}.txt"


def keep(checkpoint: Checkpoint) -> Checkpoint:
    """Gives the one that is on the shelf, which is another worker's if that came first."""
    return read(storage().save(name_of(checkpoint), ContentFile(f"{checkpoint}\n".encode())))


def read(name: str) -> Checkpoint:
    with storage().open(name) as file:
        text = file.read(1000).decode(errors="replace")
    try:
        checkpoint = Checkpoint.parse(text)
    except ValueError:
        raise Contradiction(f"checkpoint file {name} is damaged") from None
    if name_of(checkpoint) != name or not checkpoint.is_genuine(keys.trusted()):
        raise Contradiction(f"checkpoint file {name} was altered, or signed with a key that is not trusted here")
    return checkpoint


def names(chain: str, start: int = 0) -> Iterator[str]:
    """Those in force, from entry `start` on, oldest first."""
    folders = [it for it in listing(storage(), chain)[0] if it >= f"{start // PER_FOLDER:08}"]
    given_up = _given_up(chain)
    for folder in folders:
        yield from (name for seq, name in _in_folder(chain, folder) if seq >= start and name not in given_up)


def latest(chain: str, before: int | None = None) -> Checkpoint | None:
    given_up = _given_up(chain)
    for folder in reversed(listing(storage(), chain)[0]):
        if before is None or folder <= f"{before // PER_FOLDER:08}":
            for seq, name in reversed(_in_folder(chain, folder)):
                if (before is None or seq < before) and name not in given_up:
                    return read(name)
    return None


def _in_folder(chain: str, folder: str) -> list[tuple[int, str]]:
    matches = map(_FILE.fullmatch, listing(storage(), f"{chain}/{folder}")[1])
    return [(int(match[1]), f"{chain}/{folder}/{match[0]}") for match in matches if match]


def admit_loss(chain: str, checkpoints: list[str], reason: str) -> None:
    loss = {"chain": chain, "checkpoints": checkpoints, "reason": reason, "at": f"{clock.now():%Y-%m-%d %H:%M}"}
    content = json.dumps({"loss": loss, "signature": keys.sign(hashing.canonical(loss))}, indent=1).encode()
    storage().save(f"{chain}/loss-{hashlib.sha256(content).hexdigest()[:16]}.json", ContentFile(content))


def losses(chain: str) -> list[dict[str, Any]]:
    return [_loss(f"{chain}/{name}") for name in listing(storage(), chain)[1] if name.startswith("loss-")]


def _loss(name: str) -> dict[str, Any]:
    try:
        with storage().open(name) as file:
            note = json.load(file)
        if keys.is_signed(hashing.canonical(note["loss"]), note["signature"], keys.trusted()):
            return dict(note["loss"])
    except (ValueError, KeyError, TypeError):
        pass
    raise Contradiction(f"file {name} was altered, or signed with a key that is not trusted here")


def _given_up(chain: str) -> set[str]:
    return {name for loss in losses(chain) for name in loss["checkpoints"]}
