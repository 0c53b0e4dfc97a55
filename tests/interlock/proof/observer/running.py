"""Trains entering and leaving."""

from tests.interlock.proof.observer.notebook import RELEASES, STRIKING_OFF, Notebook, require


class Running(Notebook):
    def on_train_entering(self, said, entry):
        claim, track = self.claim(said), self.tracks[said.line]
        require(claim and not claim.inside and claim.origin == said.station, "a train entered without authority")
        require(claim.usable, "a train entered on a void authority")
        rightly_named = not claim.misnamed or claim.papers <= {"token", "key"}
        require(rightly_named or entry.step.fields.get("left_before_correction"), "entered under another number")
        if claim.kind == "shunt":
            require("order" in claim.papers, "a shunt entered without its order")
        elif claim.by not in ("form", "permit"):
            on_ticket = claim.on_ticket or claim.origin in track.failed_signals
            require("ticket" in claim.papers or not on_ticket, "a train entered without its ticket")
            if claim.by != "message":
                left_before = entry.step.fields.get("left_before_failure")
                require(left_before or self.in_use(said.line), "a train entered on a failed instrument")
                require(claim.papers & {"token", "ticket"} or not self.tokens, "a train entered without its token")
        if claim.by == "permit":
            self.check_company(said, claim, entering=True)
        for other in self.others(said) if claim.by != "permit" else ():
            in_turn = claim.by == "form" and claim.kind == other.kind
            follows = (in_turn or claim.by == "behind") and other.origin == claim.origin and not other.divided
            require(other.inside and (follows or claim.kind == "relief"), "a train entered an occupied track")
        self.amend(said, inside=True)
        if claim.kind != "shunt":
            self.change(said.line, entered_at=entry.step.at)

    def agreed_train_entering(self, said):
        pass  # noted only so that it can be withdrawn

    def hand_back(self, said, fields):
        claim = self.claim(said)
        require(claim and claim.inside == (said.action != "cancel"), f"{said.action} for a train that is elsewhere")
        if said.action == "cancel":
            recovered = fields.get("recovered") and said.station == claim.origin
            held = claim.papers - ({"token"} if claim.token in self.lost else set())
            require(recovered or not held, "cancelled with the authority still in a pilot's hands")
            self.amend(said, papers=frozenset(), handed_back=held, called_off=True)
        elif said.action not in STRIKING_OFF:
            ends_shunt = said.action in ("shunt_complete", "trolley_through")
            require(ends_shunt == (claim.kind == "shunt"), f"{said.action} for a {claim.kind}")
            require(fields.get("last_portion") or not claim.divided, "a train is out with a portion left behind")
            if said.action == "shunt_complete":
                require(fields.get("key_restored") or "key" not in claim.papers, "a shunt ended with its key out")
            if ends_shunt:
                self.amend(said, papers=frozenset(), handed_back=claim.papers)

    def release(self, said):
        claim, track = self.claim(said), self.tracks[said.line]
        if claim and said.action in STRIKING_OFF:
            self.struck_off(said.line, claim, said.detail[0])
        self.put(said, None)
        self.forget((*RELEASES, "train_entering", "correct"), said.line, said.train)
        if track.enquiry[:1] == (said.train,):
            self.change(said.line, enquiry=())
        if claim and track.promised:
            end, trains = track.promised
            if claim.kind == "engine" and (said.action != "train_out" or said.station != end):
                trains = frozenset()
            elif claim.inside and claim.kind == "train":
                trains -= {said.train}
            self.change(said.line, promised=(end, trains) if trains else ())

    def on_acknowledge(self, said, entry):
        if answered := self.said.pop(entry.step.fields["entry"], None):
            require(answered.station != said.station, "an end acknowledged its own signal")
            self.agreed(answered)

    def agreed(self, said):
        self.release(said) if said.action in RELEASES else getattr(self, f"agreed_{said.action}")(said)

    def on_signal_in_error(self, said, entry):
        named, action = entry.step.fields["entry"], entry.facts["withdrawn"]
        withdrawn, claim = self.said.pop(named, None), said.line and self.claim(said)
        if action == "give_line_clear":
            require(claim and not claim.inside, "Line Clear was taken back from a train that has left")
            self.amend(said, doubted=True)
        elif claim and action in ("cancel", "shunt_complete", "trolley_through"):
            self.amend(said, papers=claim.papers | claim.handed_back, handed_back=frozenset())
        if named == self.backed:
            return ("backing",)
        return ("entering",) if withdrawn and action == "train_entering" else ()

    def agreed_signal_in_error(self, said):
        claim = said.line and self.claim(said)
        if said.detail == ("entering",) and claim and not claim.reported:
            self.amend(said, inside=False)
            if claim.kind != "shunt":
                self.change(said.line, entered_at=None)
        if said.detail == ("backing",) and self.backed and not self.cut_off:
            self.change(said.line, suspended=False)
            self.backed = 0
