"""Where checkpoints are kept: outside the database, never changed or removed, and ordered by entry rather than by time.

AAA-BBB/00000001.txt                           a line for each checkpoint of the chain's entries 10,000 to 19,999
AAA-BBB/00000001/000000012345-9f86d081.txt     one checkpoint, as version 0.1.0 wrote it; these are only read
AAA-BBB/loss-<digest>.json                     a signed admission that some of them no longer hold

A file of lines grows by being replaced whole. So no crash leaves half a line, and a bad line always means damage.

A checkpoint's name, which an admission of loss lists, is its file's name. In a file of lines, a space and the line
itself follow.
"""

import hashlib
import json
import re
from collections.abc import Iterator
from operator import itemgetter
from pathlib import Path
from typing import IO, Any

from django.conf import settings
from django.core.files.base import ContentFile, File
from django.core.files.storage import Storage

from register import clock
from register.checkpoints import keys
from register.checkpoints.checkpoint import Checkpoint
from register.journal.chain import canonical
from register.storage import WholeFiles, listing, locked, replace_file

PER_FOLDER = 10_000
_LONGEST = 1000  # characters that are read of one checkpoint, which has about 230
_OWN_FILE = re.compile(r"(\d{12})-[0-9a-f]{8}\.txt")
_FILE_OF_LINES = re.compile(r"[^/]+/\d{8,}\.txt")
_GROUP = re.compile(r"([0-9]{8,})(?:\.txt)?")
_SEQ = re.compile(r"\S+ \S+ ([0-9]{1,18}) ")


class Contradiction(Exception):
    """A chain and its checkpoints disagree, or a checkpoint is not genuine."""


def storage() -> Storage:
    return WholeFiles(settings.CHECKPOINT_DIR)


def chains() -> list[str]:
    return listing(storage())[0]


def name_of(checkpoint: Checkpoint) -> str:
    return f"{_file_of_lines(checkpoint.chain, checkpoint.seq // PER_FOLDER)} {checkpoint}"


def _file_of_lines(chain: str, group: int) -> str:
    return f"{chain}/{group:08}.txt"


def _own_file(checkpoint: Checkpoint) -> str:
    return f"{checkpoint.chain}/{checkpoint.seq // PER_FOLDER:08}/{checkpoint.seq:012}-{checkpoint.hash[:8]}.txt"


def keep(checkpoint: Checkpoint) -> Checkpoint:
    """Gives the one that is kept, which is another worker's if that came first."""
    chain, group = checkpoint.chain, checkpoint.seq // PER_FOLDER
    Path(storage().path(chain)).mkdir(parents=True, exist_ok=True)
    with locked(settings.CHECKPOINT_DIR):
        for seq, name in _in_group(chain, group, _given_up(chain)):
            if seq == checkpoint.seq and (earlier := read(name)).hash == checkpoint.hash:
                return earlier
        _add_lines(_file_of_lines(chain, group), [str(checkpoint).encode()])
    return checkpoint


def restore(name: str, content: IO[bytes]) -> None:
    """Takes a file from a backup. The folder may have a longer or a shorter copy of it, and neither loses a line."""
    if not _FILE_OF_LINES.fullmatch(name):
        storage().save(name, File(content))
        return
    Path(storage().path(name)).parent.mkdir(parents=True, exist_ok=True)
    with locked(settings.CHECKPOINT_DIR):
        _add_lines(name, _split(content.read()))


def _add_lines(file: str, lines: list[bytes]) -> None:
    kept = _lines(file)
    known = set(kept)
    if new := [line for line in lines if line not in known]:
        replace_file(Path(storage().path(file)), b"".join(line + b"\n" for line in kept + new))


def _lines(file: str) -> list[bytes]:
    try:
        with storage().open(file) as opened:
            return _split(opened.read())
    except FileNotFoundError:
        return []


def _split(content: bytes) -> list[bytes]:
    """No file is ever written empty, so an empty one gives one line, which is damaged."""
    return content.removesuffix(b"\n").split(b"\n")


def read(name: str) -> Checkpoint:
    file, is_line, text = name.partition(" ")
    if not is_line:
        with storage().open(file) as opened:
            text = opened.read(_LONGEST).decode(errors="replace")
    try:
        checkpoint = Checkpoint.parse(text)
    except ValueError:
        raise Contradiction(f"checkpoint file {file} is damaged") from None
    if name not in (name_of(checkpoint), _own_file(checkpoint)) or not checkpoint.is_genuine(keys.trusted()):
        raise Contradiction(
            f"checkpoint file {file} was altered, or signed with a key that is not trusted here: `{checkpoint.heading}`"
        )
    return checkpoint


def names(chain: str, start: int = 0) -> Iterator[str]:
    """Those in force, from entry `start` on, oldest first."""
    given_up = _given_up(chain)
    for group in _groups(chain):
        if group >= start // PER_FOLDER:
            yield from (name for seq, name in _in_group(chain, group, given_up) if seq >= start)


def latest(chain: str, before: int | None = None) -> Checkpoint | None:
    given_up = _given_up(chain)
    for group in reversed(_groups(chain)):
        if before is None or group <= before // PER_FOLDER:
            for seq, name in reversed(_in_group(chain, group, given_up)):
                if before is None or seq < before:
                    return read(name)
    return None


def _groups(chain: str) -> list[int]:
    """Which ten thousands of entries have a checkpoint."""
    folders, files = listing(storage(), chain)
    return sorted({int(match[1]) for match in map(_GROUP.fullmatch, folders + files) if match})


def _in_group(chain: str, group: int, given_up: set[str]) -> list[tuple[int, str]]:
    """The entry number and the name of each that is in force, in the order of the entries."""
    folder, file = f"{chain}/{group:08}", _file_of_lines(chain, group)
    matches = map(_OWN_FILE.fullmatch, listing(storage(), folder)[1])
    found = [(int(match[1]), f"{folder}/{match[0]}") for match in matches if match]
    seq = group * PER_FOLDER
    for line in _lines(file):
        text = line[:_LONGEST].decode(errors="replace")
        if (match := _SEQ.match(text)) and int(match[1]) // PER_FOLDER == group:
            seq = int(match[1])  # a line that is too damaged to say stays beside the one before it
        found.append((seq, f"{file} {text}"))
    return sorted((it for it in found if it[1] not in given_up), key=itemgetter(0))


def admit_loss(chain: str, checkpoints: list[str], reason: str) -> None:
    loss = {"chain": chain, "checkpoints": checkpoints, "reason": reason, "at": f"{clock.now():%Y-%m-%d %H:%M}"}
    content = json.dumps({"loss": loss, "signature": keys.sign(canonical(loss))}, indent=1).encode()
    storage().save(f"{chain}/loss-{hashlib.sha256(content).hexdigest()[:16]}.json", ContentFile(content))


def losses(chain: str) -> list[dict[str, Any]]:
    return [_loss(f"{chain}/{name}") for name in listing(storage(), chain)[1] if name.startswith("loss-")]


def _loss(name: str) -> dict[str, Any]:
    try:
        with storage().open(name) as file:
            note = json.load(file)
        if keys.is_signed(canonical(note["loss"]), note["signature"], keys.trusted()):
            return dict(note["loss"])
    except (ValueError, KeyError, TypeError):
        pass
    raise Contradiction(f"file {name} was altered, or signed with a key that is not trusted here")


def _given_up(chain: str) -> set[str]:
    return {name for loss in losses(chain) for name in loss["checkpoints"]}
