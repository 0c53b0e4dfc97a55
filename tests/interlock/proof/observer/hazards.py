"""Danger, failure and abnormal working."""

from tests.interlock.proof.observer.notebook import RELEASES, Claim, Notebook, require


class Hazards(Notebook):
    def void_claims(self, line):
        claims = tuple((train, claim._replace(void=True)) for train, claim in self.tracks[line].claims)
        self.change(line, claims=claims, promised=())

    def drop_test(self, line):
        self.change(line, claims=tuple(pair for pair in self.tracks[line].claims if pair[1].kind != "test"))

    def alarm(self, line):
        self.forget(("gap", "ask_test_line_clear"), line)

    def suspend(self, lines):
        self.forget(("resume",))
        for line in lines:
            self.alarm(line)
            self.change(line, suspended=True, enquiry=())

    def on_emergency(self, said, entry):
        for line in list(self.tracks) if entry.step.fields["bell"] in ("6-4", "6-5") else [said.line]:
            self.alarm(line)
            self.void_claims(line)
            self.forget(("obstruction_removed",), line)
            self.change(line, danger=self.tracks[line].danger | {said.station})

    def agreed_obstruction_removed(self, said):
        danger = self.tracks[said.line].danger
        self.change(said.line, danger=danger - {said.station} if self.cut_off else frozenset())

    def on_irregularity(self, said, entry):
        fields, old, enquiry = entry.step.fields, self.claim(said), self.tracks[said.line].enquiry
        if fields["kind"] != "arrived_without_line_clear":
            usual = said.station if self.two_way(said.line) else {"up": "X", "down": "Y"}[said.line]
            kind, origin = enquiry[2:4] if enquiry[:1] == (said.train,) else ("train", usual)
            claim = old or Claim(origin, kind, "report")
            self.put(said, claim._replace(origin=fields.get("from", claim.origin), by="report", inside=True))
            self.void_claims(said.line)
            self.drop_test(said.line)
            self.forget(RELEASES, said.line, said.train)
            if not (old and old.inside):
                self.change(said.line, entered_at=entry.step.at)
        self.suspend([said.line])

    def on_portion_arrived(self, said, entry):
        for train, claim in self.tracks[said.line].claims:
            if not claim.inside and claim.kind != "relief":
                self.amend(said._replace(train=train), void=True)

    def on_suspend(self, said, entry):
        self.suspend([said.line] if said.line else list(self.tracks))

    def on_take_charge(self, said, entry):
        if entry.step.fields["test"] == "failed":
            self.suspend(list(self.tracks))

    def on_push_back(self, said, entry):
        if said.line != "single":
            self.suspend([said.line])

    def on_token_lost(self, said, entry):
        self.suspend([said.line])
        self.lost |= {entry.step.fields["token"]}

    def on_token_found(self, said, entry):
        self.lost -= {entry.step.fields["token"]}

    def on_resume(self, said, entry):
        require(not any(it.claims for it in self.tracks.values() if it.suspended), "resumed with the section occupied")
        require(not self.cut_off and not self.usable, "resumed during abnormal working")

    def agreed_resume(self, said):
        for line in self.tracks:
            self.change(line, suspended=False)

    def on_impose_block(self, said, entry):
        require(not self.tracks[said.line].claims, "a line block on a line that is held")
        self.change(said.line, blocked=True)

    def agreed_lift_block(self, said):
        self.change(said.line, blocked=False)

    def on_interrupt(self, said, entry):
        self.cut_off = True
        self.forget(("restore", "signal_in_error"))
        for line in self.tracks:
            self.drop_test(line)
            self.change(line, enquiry=())

    def on_restore(self, said, entry):
        require(not any(track.claims for track in self.tracks.values()), "restored with a train unaccounted for")

    def agreed_restore(self, said):
        self.cut_off = False
        for line in self.tracks:
            self.change(line, promised=())

    def on_start_single_line(self, said, entry):
        require(not self.tracks[said.line].claims, "single line working over a line that is held")
        self.usable = said.line
        self.suspend(list(self.tracks))
        self.void_claims("down" if said.line == "up" else "up")

    def on_end_single_line(self, said, entry):
        require(self.usable and not self.tracks[self.usable].claims, "single line working ended with a train on it")

    def agreed_end_single_line(self, said):
        self.usable = ""

    def on_gap(self, said, entry):
        fields = entry.step.fields
        return fields["holds"], entry.facts["origin"], "train" if fields.get("purpose", "train") == "train" else "shunt"

    def agreed_gap(self, said):
        holds, origin, kind = said.detail
        old, track, inside = self.claim(said), self.tracks[said.line], holds == "train_on_line"
        self.change(said.line, claims=(), enquiry=(), promised=(), entered_at=None)
        if holds != "line_closed":
            kept = old and old.origin == origin and (inside or not old.inside)
            self.put(
                said, (old if kept else Claim(origin, kind, "instrument"))._replace(inside=inside, called_off=False)
            )
        if track.danger or track.blocked or self.usable not in ("", said.line):
            self.void_claims(said.line)
