"""Who is given the line, and the papers that go with it."""

from tests.interlock.proof.observer.notebook import HALF_HOUR, Claim, Notebook, require


class Authority(Notebook):
    def grant(self, said, claim, *, following=False, work=False):
        track, others = self.tracks[said.line], self.others(said)
        if following:
            kind = "engine" if claim.kind == "engine" else "train"
            ahead = all(it.inside and not it.divided and (it.kind, it.origin) == (kind, claim.origin) for it in others)
            require(ahead, "authority to follow something other than trains running ahead")
        else:
            require(not others, "two movements hold authority for one track")
        require(not (self.claim(said) and self.claim(said).inside), "authority for a train already in the section")
        require(not track.dangers, "authority against a danger signal")
        require(not track.missing, "authority while a token or key is not accounted for")
        require(work or not track.blocked, "authority into a line block")
        require(self.usable in ("", said.line), "authority on the line that is shut")
        require(not track.promised or track.promised[0] == claim.origin, "authority against conditional Line Clear")
        right_way = claim.origin == {"up": "X", "down": "Y"}.get(said.line)
        require(right_way or self.two_way(said.line) or claim.kind == "shunt", "authority in the wrong direction")
        self.put(said, claim)

    def on_enquire(self, said, entry):
        fields = entry.step.fields
        purpose, origin = fields.get("purpose", "train"), said.station
        if purpose == "block_back":
            far_end = {"X": "Y", "Y": "X"}[origin]
            origin = fields.get("from", far_end) if self.two_way(said.line) else {"up": "Y", "down": "X"}[said.line]
        work = fields.get("train_type") in ("material", "trolley", "officer_trolley")
        kind = "train" if purpose == "train" else "shunt"
        self.change(said.line, enquiry=(said.train, said.station, kind, origin, work))
        if self.claim(said):
            self.amend(said, on_ticket=True)

    on_enquire_on_paper = on_enquire

    def on_withdraw(self, said, entry=None):
        self.change(said.line, enquiry=())

    agreed_refuse = on_withdraw

    def line_clear(self, said, by):
        track, old = self.tracks[said.line], self.claim(said)
        require(by == "message" or not self.with_st, "Line Clear on an instrument that is with S&T")
        if old and old.doubted and not track.enquiry:
            require(not (old.void or old.called_off or old.inside), "a void Line Clear was given again")
            require(old.kind == "shunt" or said.station != old.origin, "an end gave itself Line Clear")
            self.amend(said, doubted=False)
            return
        if old and old.by == "message" and old.papers <= {"token"} and not track.enquiry:
            return  # only a fresh Private Number
        require(track.enquiry and track.enquiry[0] == said.train, "Line Clear that nobody asked for")
        _, asker, kind, origin, work = track.enquiry
        require(said.station != asker, "an end gave itself Line Clear")
        require(track.suspended == (by == "message") and not self.cut_off, "Line Clear by a means not in use")
        require(kind == "shunt" or (said.station, said.line) not in self.fouled.values(), "Line Clear onto a shunt")
        old = old and old._replace(doubted=False)
        require(not old or old.usable, "a void Line Clear was given again")
        self.grant(said, (old or Claim(origin, kind, by))._replace(by=by, on_ticket=by == "message"), work=work)
        self.change(said.line, enquiry=())

    def on_give_line_clear(self, said, entry):
        self.line_clear(said, "instrument")

    def on_reply_on_paper(self, said, entry):
        self.line_clear(said, "message")

    def without_line_clear(self, said, kind, following=False):
        require(self.cut_off, "authority without Line Clear while it can be asked for")
        self.grant(said, Claim(said.station, kind, "form", papers=frozenset({"form"})), following=following)

    def keep_apart(self, said, entry):
        entered_at = self.tracks[said.line].entered_at
        require(entered_at is None or entry.step.at - entered_at >= HALF_HOUR, "trains less than 30 minutes apart")

    def on_issue_authority(self, said, entry):
        require(not self.two_way(said.line), "a train sent blind where another may come the other way")
        self.keep_apart(said, entry)
        self.without_line_clear(said, "train", following=True)

    def on_open_communication(self, said, entry):
        if self.others(said):
            self.keep_apart(said, entry)
        self.without_line_clear(said, "engine", following=not entry.step.fields.get("waiting"))
        self.change(said.line, promised=())

    def on_return_engine(self, said, entry):
        self.without_line_clear(said, "engine")
        self.change(said.line, promised=({"X": "Y", "Y": "X"}[said.station], frozenset(entry.facts["waiting"])))

    def on_issue_conditional_ticket(self, said, entry):
        track = self.tracks[said.line]
        require(track.promised and said.train in track.promised[1], "a conditional ticket with no Line Clear behind it")
        require(not track.claims or entry.step.at - track.entered_at >= HALF_HOUR, "trains less than 30 minutes apart")
        self.without_line_clear(said, "train", following=True)

    def on_issue_relief_authority(self, said, entry):
        stranded = all(it.inside for it in self.others(said))
        require(stranded, "a relief engine against a movement that is not stranded")
        self.put(said, Claim(said.station, "relief", "form", papers=frozenset({"form"})))

    def on_shunt_behind_train(self, said, entry):
        require(self.in_use(said.line) and len(self.others(said)) == 1, "a shunt behind a train that has no Line Clear")
        require(not self.two_way(said.line), "a shunt behind a train on a line that is used both ways")
        self.grant(said, Claim(said.station, "shunt", "behind", papers=frozenset({"order"})), following=True)

    def agreed_ask_test_line_clear(self, said):
        require(not self.others(said), "a test on a line that is held")
        self.put(said, Claim(said.station, "test", "instrument", void=True))

    def agreed_cancel_test_line_clear(self, said):
        self.put(said, None)

    def on_issue_station_order(self, said, entry):
        if entry.step.fields.get("fouls"):
            coming = [it for _, it in self.tracks[said.line].claims if it.origin != said.station and it.kind != "shunt"]
            require(not coming, "a shunt across the approach of a train")
            self.fouled[entry.step.seq] = said.station, said.line

    def on_cancel_station_order(self, said, entry):
        self.fouled.pop(entry.step.fields["entry"], None)

    def hand_out(self, said, paper):
        claim = self.claim(said)
        require(claim and not claim.inside and claim.usable, f"a {paper} with no Line Clear behind it")
        require(claim.origin == said.station, f"a {paper} from the wrong end")
        require((paper in ("order", "key")) == (claim.kind == "shunt"), f"a {paper} for a {claim.kind}")
        require(paper == "key" or paper not in claim.papers, f"a second {paper} for one movement")
        confirmed = claim.by in ("message", "book") or self.in_use(said.line)
        require(confirmed, f"a {paper} on the word of a failed instrument")
        self.amend(said, papers=claim.papers | {paper}, misnamed=claim.misnamed and paper == "token")

    def on_issue_ticket(self, said, entry):
        self.hand_out(said, "ticket")
        claim = self.claim(said)
        if self.holds_token(claim):
            require(entry.step.fields.get("recovered"), "a ticket for a train that holds a token")
            self.take_back(said, "token")
        if claim.by == "book":
            self.amend(said, by="message")

    def holds_token(self, claim):
        return "token" in claim.papers and claim.token not in self.lost

    def take_back(self, said, paper):
        self.amend(said, papers=self.claim(said).papers - {paper})

    def on_issue_order(self, said, entry):
        self.hand_out(said, "order")
        if entry.step.fields.get("shunt_key"):
            self.hand_out(said, "key")

    def on_issue_token(self, said, entry):
        require(entry.step.fields["token"] not in self.lost, "a lost token was issued")
        if entry.step.fields.get("recovered"):
            self.take_back(said, "token")
        self.hand_out(said, "token")
        self.amend(said, token=entry.step.fields["token"])

    def on_spoil_ticket(self, said, entry):
        self.take_back(said, "ticket")

    def on_spoil_order(self, said, entry):
        self.take_back(said, "order")

    def on_consent(self, said, entry):
        self.amend(said, called_off=True)
        if entry.step.fields.get("recovered") and said.station == self.claim(said).origin:
            self.amend(said, papers=frozenset())

    on_ask_cancel = on_consent

    def agreed_decline_cancel(self, said):
        if self.claim(said):
            self.amend(said, called_off=False)

    agreed_withdraw_cancel = agreed_decline_cancel

    def on_cancel_authority(self, said, entry):
        self.hand_back(said._replace(action="cancel"), entry.step.fields)
        self.release(said._replace(action="cancel"))
