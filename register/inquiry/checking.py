"""Checks an inquiry export against a public key. It needs nothing else."""

import hashlib
import json
from collections import Counter
from collections.abc import Collection, Iterable
from typing import Any

from register import inquiry
from register.checkpoints import Checkpoint, keys
from register.journal.chain import Fault, Misnumbered, Walk
from register.sections.verification import is_sealed


class Checker:
    """`printed` are checkpoints typed from paper, which the export must agree with."""

    def __init__(self, public_keys: Collection[str], printed: Collection[Checkpoint] = ()) -> None:
        self.public_keys, self.printed = public_keys, printed
        self.header: dict[str, Any] = {}
        self.counts: Counter[str] = Counter()
        self.walk, self.signed = Walk(), False  # the section's
        self.walks: dict[str, Walk] = {}  # by log, the stations' too

    def check(self, lines: Iterable[bytes]) -> None:
        """Raises the first `Fault`."""
        digest = hashlib.sha256()
        for number, text in enumerate(lines, 1):
            try:
                self._take(json.loads(text), digest.hexdigest())
            except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
                raise Fault(f"line {number} is damaged" if self.header else "it is not an inquiry export") from None
            digest.update(text)
        if not self.signed:
            raise Fault("it was cut short: it does not end with a signature")

    def _take(self, line: dict[str, Any], digest: str) -> None:
        if self.signed:
            raise Fault("something was added after the signature")
        if not self.header:
            self._begin(line)
        elif line.keys() == {"signature"}:
            self._end(line["signature"], digest)
        elif "entry" in line:
            self._entry(line)
        elif "station_entry" in line:
            self._station_entry(line)
        elif "checkpoint" in line or "station_checkpoint" in line:
            self._agree(Checkpoint.parse(line.get("checkpoint") or line["station_checkpoint"]))
        else:
            self.counts["attempt" if "attempt" in line else "correction"] += 1

    def _begin(self, header: dict[str, Any]) -> None:
        if header["format"] != inquiry.FORMAT:
            raise Fault("it is not in a format that this release knows")
        if (signer := header["public_keys"][0]) not in self.public_keys:
            raise Fault(
                f"it claims the key {keys.in_groups(signer)}, which is not one that you trust. "
                "Give --public-key as the division published it, or as a day's register prints it"
            )
        spans = {**header.get("station_logs", {}), header["section"]: header}
        self.walks = {log: Walk(span["first"] - 1, span["previous"]) for log, span in spans.items()}
        self.header, self.walk = header, self.walks[header["section"]]
        for checkpoint in self.printed:
            span = spans.get(checkpoint.chain, header)
            if checkpoint.chain not in spans or not span["first"] - 1 <= checkpoint.seq <= span["last"]:
                raise Fault(f"`{checkpoint.heading}` is not of its entries, {span['first']} to {span['last']}")
        for log in spans:
            self._agree_with_paper(log)

    def _entry(self, line: dict[str, Any]) -> None:
        try:
            self.walk.take(line["entry"], line["body"], line["hash"])
        except Misnumbered:
            raise Fault(f"entry {self.walk.seq} was moved or removed") from None
        body = json.loads(line["body"])
        if (body["section"], body["seq"]) != (self.header["section"], self.walk.seq):
            raise Fault(f"entry {self.walk.seq} is another entry")
        if "pn" in line and not is_sealed(body, line["pn"], line["salt"]):
            raise Fault(f"the Private Number of entry {self.walk.seq} does not match its seal")
        self.counts["entry"] += 1
        self._agree_with_paper(self.header["section"])

    def _station_entry(self, line: dict[str, Any]) -> None:
        log, body = line["log"], json.loads(line["body"])
        try:
            self.walks[log].take(line["station_entry"], line["body"], line["hash"])
        except Fault as fault:
            raise Fault(f"{log}: {fault}") from None
        if (body["station"], body["seq"]) != (log.partition(".")[0], line["station_entry"]):
            raise Fault(f"{log}: entry {line['station_entry']} is another entry")
        self.counts["station_entry"] += 1
        self._agree_with_paper(log)

    def _agree_with_paper(self, log: str) -> None:
        for checkpoint in self.printed:
            if (checkpoint.chain, checkpoint.seq) == (log, self.walks[log].seq):
                self._agree(checkpoint)

    def _agree(self, checkpoint: Checkpoint) -> None:
        # The header may vouch for retired keys, since the trusted key signs the header.
        if not checkpoint.is_genuine(self.header["public_keys"]):
            raise Fault(f"`{checkpoint.heading}` is mistyped or not genuine")
        walk = self.walks.get(checkpoint.chain)
        if walk is None or (checkpoint.seq, checkpoint.hash) != (walk.seq, walk.head):
            raise Fault(f"the entries up to {checkpoint.seq} contradict the checkpoint of {checkpoint.signed_at}")
        self.counts["checkpoint"] += 1

    def _end(self, signature: str, digest: str) -> None:
        self.walk.reaches(self.header["last"])
        for log, span in self.header.get("station_logs", {}).items():
            if self.walks[log].seq != span["last"]:
                raise Fault(f"{log}: entry {self.walks[log].seq + 1} is missing")
        if not keys.is_signed(inquiry.statement(digest), signature, self.public_keys):
            raise Fault("it was altered: its signature does not match")
        self.signed = True
