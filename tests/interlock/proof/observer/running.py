"""Trains entering and leaving."""

from tests.interlock.proof.observer.notebook import RELEASES, Notebook, require


class Running(Notebook):
    def on_train_entering(self, said, entry):
        claim, track = self.claim(said), self.tracks[said.line]
        require(claim and not claim.inside and claim.origin == said.station, "a train entered without authority")
        require(claim.usable, "a train entered on a void authority")
        if claim.kind == "shunt":
            require("order" in claim.papers, "a shunt entered without its order")
        elif claim.by != "form":
            require("ticket" in claim.papers or not claim.on_ticket, "a train entered without its ticket")
            if claim.by == "instrument":
                left_before = entry.step.fields.get("left_before_failure")
                require(left_before or not track.suspended, "a train entered on a failed instrument")
                require("token" in claim.papers or not self.tokens, "a train entered without its token")
        for other in self.others(said):
            follows = claim.by == "form" and claim.kind == other.kind == "train" and other.origin == claim.origin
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
            self.amend(said, papers=frozenset(), called_off=True)
        elif said.action != "verify_clear":
            ends_shunt = said.action in ("shunt_complete", "trolley_through")
            require(ends_shunt == (claim.kind == "shunt"), f"{said.action} for a {claim.kind}")

    def release(self, said):
        claim, track = self.claim(said), self.tracks[said.line]
        self.put(said, None)
        self.forget((*RELEASES, "train_entering"), said.line, said.train)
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
        withdrawn = self.said.pop(entry.step.fields["entry"], None)
        return withdrawn and (withdrawn.action,)

    def agreed_signal_in_error(self, said):
        if said.detail == ("train_entering",) and self.claim(said) and self.claim(said).by != "report":
            self.amend(said, inside=False)
