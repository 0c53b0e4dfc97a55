"""Entries that put the register right: a train's number, a movement struck off, and a gap."""

from tests.interlock.proof.observer.notebook import Claim, Danger, Notebook, require

ACCOUNTED_FOR = ("recovered", "key_restored", "last_portion")


def accounted_for(fields):
    return frozenset(name for name in ACCOUNTED_FOR if fields.get(name))


class Amendments(Notebook):
    def on_correct(self, said, entry):
        step = entry.step
        return (step.target.train, step.fields["value"]) if step.fields["field"] == "train" and said.line else ()

    def agreed_correct(self, said):
        if not said.detail:
            return
        (old, new), track = said.detail, self.tracks[said.line]
        claims = dict(track.claims)
        if old not in claims and track.enquiry[:1] != (old,):
            return  # it has gone meanwhile
        require(new not in claims, "two movements were given one number")
        if claim := claims.get(old):
            claims[old] = claim._replace(misnamed=bool((claim.papers | claim.handed_back) - {"token", "key"}))
        promised = track.promised and (track.promised[0], frozenset({old: new}.get(it, it) for it in track.promised[1]))
        self.change(
            said.line,
            claims=tuple((new if train == old else train, it) for train, it in claims.items()),
            enquiry=(new, *track.enquiry[1:]) if track.enquiry[:1] == (old,) else track.enquiry,
            promised=promised,
        )
        for seq, it in self.said.items():
            if (it.line, it.train) == (said.line, old):
                self.said[seq] = it._replace(train=new)

    def on_verify_clear(self, said, entry):
        return (accounted_for(entry.step.fields),)

    on_trolley_removed = on_verify_clear

    def struck_off(self, line, claim, accounted):
        """A token or key stays out unless the entry says that it is back."""
        missing = set()
        if self.holds_token(claim) and "recovered" not in accounted:
            missing.add(("token", claim.token))
        if "key" in claim.papers and "key_restored" not in accounted:
            missing.add(("key", claim.origin))
        self.change(line, missing=self.tracks[line].missing | missing)

    def on_gap(self, said, entry):
        fields = entry.step.fields
        kind = "train" if fields.get("purpose", "train") == "train" else "shunt"
        held = fields["holds"], entry.facts["origin"], kind, "book_serial" in fields
        return tuple(fields.get("trains", ())), accounted_for(fields), *held

    def agreed_gap(self, said):
        listed, accounted, holds, origin, kind, written = said.detail
        self.forget(("restore",))  # it was said of the section as it stood before
        track = self.tracks[said.line]
        before, trains = dict(track.claims), () if holds == "line_closed" else listed or (said.train,)
        self.change(said.line, claims=(), enquiry=(), promised=(), entered_at=None)
        for train in trains:
            inside = holds == "train_on_line" or train != trains[-1]
            old = before.get(train)
            kept = old and (old.origin == origin or (listed and old.inside)) and (inside or not old.inside)
            claim = old if kept else self.from_book(said, Claim(origin, kind, "instrument", inside), old)
            self.put(said._replace(train=train), claim._replace(inside=inside, called_off=False, doubted=False))
        if trains:
            self.last_of_gap(said._replace(train=trains[-1]), written)
        for train, old in before.items():
            new = self.claim(said._replace(train=train))
            if not new:
                self.struck_off(said.line, old, accounted)
            if old.divided and not (new and new.divided) and "last_portion" not in accounted:
                self.change(said.line, dangers=(*self.tracks[said.line].dangers, Danger(said.seq, old.origin)))
        track = self.tracks[said.line]
        if track.dangers or track.missing or track.blocked or self.usable not in ("", said.line):
            self.void_claims(said.line)

    def from_book(self, said, claim, old):
        if self.tracks[said.line].suspended and not (self.cut_off or claim.inside):
            claim = claim._replace(by="book")
        if old is None:
            return claim
        carried = old.papers & {"token", "key"}
        return claim._replace(papers=carried, token=old.token, divided=old.divided and claim.inside)

    def last_of_gap(self, said, written):
        claim = self.claim(said)
        if written and claim.papers <= {"token", "key"}:
            by = "form" if self.cut_off else "message" if self.tracks[said.line].suspended else "instrument"
            paper = "order" if claim.kind == "shunt" else "form" if self.cut_off else "ticket"
            self.amend(said, by=by, papers=claim.papers | {paper})
