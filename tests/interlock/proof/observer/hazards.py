"""Danger, failure and abnormal working."""

from tests.interlock.proof.observer.notebook import RELEASES, Claim, Danger, Notebook, require

# BWM 6.14, and what only an irregularity or a train's return suspends.
ONE_DIAL = {"dials_disagree", "arrived_without_line_clear", "lss_free", "handle_free", "line_block", "lss_stuck_off"}
ONE_DIAL |= {"train_backed", "irregularity"}


class Hazards(Notebook):
    def void_claims(self, line):
        claims = tuple((train, claim._replace(void=True)) for train, claim in self.tracks[line].claims)
        self.change(line, claims=claims, promised=())
        self.requests = {run: it for run, it in self.requests.items() if it[0] != line}

    def drop_test(self, line):
        self.change(line, claims=tuple(pair for pair in self.tracks[line].claims if pair[1].kind != "test"))

    def alarm(self, line):
        self.forget(("gap", "ask_test_line_clear"), line)

    def suspend(self, lines, cause):
        self.forget(("resume",))
        self.backed = 0
        self.whole_instrument |= cause not in ONE_DIAL
        for line in lines:
            self.alarm(line)
            enquiry = self.tracks[line].enquiry
            if enquiry and enquiry[0] not in dict(self.tracks[line].claims):
                self.forget(("correct",), line, enquiry[0])
            self.change(line, suspended=True, enquiry=())

    def obstruct(self, said, lines):
        for line in lines:
            self.alarm(line)
            self.void_claims(line)
            self.change(line, dangers=(*self.tracks[line].dangers, Danger(said.seq, said.station)))

    def on_emergency(self, said, entry):
        fields = entry.step.fields
        both = fields["bell"] in ("6-1", "6-4", "6-5") or fields.get("both_lines")
        self.obstruct(said, list(self.tracks) if both else [said.line])
        inside = [train for train, claim in self.tracks[said.line].claims if claim.inside]
        if fields["bell"] in ("6-2", "6-3") and inside:
            self.doubt_arrival(said._replace(train=fields.get("train", inside[-1])))

    def doubt_arrival(self, said):
        if self.claim(said) and self.claim(said).inside:
            self.forget(RELEASES, said.line, said.train)
            self.amend(said, reported=True)

    def on_obstruction_removed(self, said, entry):
        named = [it for it in self.tracks[said.line].dangers if entry.step.fields.get("entry") in (None, it.entry)]
        require(len({it.entry for it in named}) == 1, "a removal that does not name one danger")
        require(not self.cut_off or any(it.station == said.station for it in named), "lifted unknown to its sender")
        return (named[0].entry,)

    def agreed_obstruction_removed(self, said):
        self.change(said.line, dangers=tuple(it for it in self.tracks[said.line].dangers if it.entry != said.detail[0]))

    def on_lss_failed(self, said, entry):
        self.amend(said, on_ticket=True)
        self.change(said.line, failed_signals=self.tracks[said.line].failed_signals | {said.station})

    def on_lss_restored(self, said, entry):
        self.change(said.line, failed_signals=self.tracks[said.line].failed_signals - {said.station})

    def account_for(self, thing):
        for line, track in self.tracks.items():
            self.change(line, missing=track.missing - {thing})

    def on_occurrence(self, said, entry):
        topic = entry.step.fields["topic"]
        if topic == "instrument_to_st":
            self.with_st |= {said.station}
        elif topic == "instrument_from_st":
            self.with_st -= {said.station}
        elif topic == "shunt_key_back":
            self.account_for(("key", said.station))

    def on_irregularity(self, said, entry):
        fields, old, enquiry = entry.step.fields, self.claim(said), self.tracks[said.line].enquiry
        if fields["kind"] != "arrived_without_line_clear":
            usual = said.station if self.two_way(said.line) else {"up": "X", "down": "Y"}[said.line]
            kind, origin = enquiry[2:4] if enquiry[:1] == (said.train,) else ("train", usual)
            claim = old or Claim(origin, kind, "report")
            self.put(said, claim._replace(origin=fields.get("from", claim.origin), reported=True, inside=True))
            self.void_claims(said.line)
            self.drop_test(said.line)
            self.forget(RELEASES, said.line, said.train)
            if not (old and old.inside):
                self.change(said.line, entered_at=entry.step.at)
        self.suspend([said.line], "irregularity")

    def on_portion_arrived(self, said, entry):
        self.alarm(said.line)
        self.doubt_arrival(said)
        self.amend(said, divided=True)
        for train, claim in self.tracks[said.line].claims:
            if not claim.inside and claim.kind != "relief":
                self.amend(said._replace(train=train), void=True)

    def on_suspend(self, said, entry):
        self.suspend([said.line] if said.line else list(self.tracks), entry.step.fields["cause"])
        if entry.step.fields["cause"] == "accident":
            self.obstruct(said, list(self.tracks))

    def on_take_charge(self, said, entry):
        if entry.step.fields["test"] == "failed":
            self.suspend(list(self.tracks), "lss_free")

    def on_push_back(self, said, entry):
        claim = self.claim(said)
        turned_the_dial = claim.kind == "train" and claim.by not in ("message", "form")
        if said.line != "single" and said.station == claim.origin and turned_the_dial:
            only_cause = not any(track.suspended for track in self.tracks.values())
            self.suspend([said.line], "train_backed")
            self.backed = said.seq if only_cause else 0

    on_train_out = on_push_back

    def on_token_lost(self, said, entry):
        self.suspend([said.line], "token_lost")
        self.account_for(("token", entry.step.fields["token"]))
        self.lost |= {entry.step.fields["token"]}

    def on_token_found(self, said, entry):
        self.account_for(("token", entry.step.fields["token"]))
        self.lost -= {entry.step.fields["token"]}

    def on_resume(self, said, entry):
        lines = tuple(line for line, track in self.tracks.items() if track.suspended)
        if said.line in lines and not self.whole_instrument:
            lines = (said.line,)
        require(not any(self.tracks[line].claims for line in lines), "resumed with the section occupied")
        require(not any(self.tracks[line].dangers for line in lines), "resumed while a danger stands")
        require(not self.cut_off and not self.usable, "resumed during abnormal working")
        return lines

    def agreed_resume(self, said):
        for line in said.detail:
            self.change(line, suspended=False)
        self.whole_instrument &= any(track.suspended for track in self.tracks.values())
        self.backed = 0

    def on_impose_block(self, said, entry):
        require(not self.tracks[said.line].claims, "a line block on a line that is held")
        require(not self.cut_off, "a line block that the other end cannot know of")
        self.change(said.line, blocked=True)

    def on_lift_block(self, said, entry):
        require(not self.tracks[said.line].claims, "a line block lifted with a unit not accounted for")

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
        self.suspend(list(self.tracks), "single_line_working")
        self.void_claims("down" if said.line == "up" else "up")

    def on_end_single_line(self, said, entry):
        require(self.usable and not self.tracks[self.usable].claims, "single line working ended with a train on it")

    def agreed_end_single_line(self, said):
        self.usable = ""
