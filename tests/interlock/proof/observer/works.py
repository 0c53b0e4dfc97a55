"""Units in a line block, and motor trolleys behind a train."""

from tests.interlock.proof.observer.notebook import Claim, Notebook, require


class Works(Notebook):
    def on_ask_unit(self, said, entry):
        fields = entry.step.fields
        through, material = fields["clear_to"] != said.station, fields["unit"] == "material_train"
        claim = Claim(said.station, "unit", "permit", papers=frozenset({"form"}), through=through, material=material)
        self.requests[entry.run] = said.line, claim, False

    def on_ask_following_trolley(self, said, entry):
        claim = Claim(said.station, "trolley", "permit", papers=frozenset({"form"}))
        self.requests[entry.run] = said.line, claim, False

    def on_permit_following_trolley(self, said, entry):
        require(entry.run in self.requests, "permission that nobody asked for, or that a danger has overtaken")
        line, claim, _ = self.requests[entry.run]
        require(claim.origin != said.station, "an end gave itself permission")
        require(not self.cut_off, "permission while the other end cannot be reached")
        self.requests[entry.run] = line, claim, True

    def on_permit_unit(self, said, entry):
        self.on_permit_following_trolley(said, entry)
        if "suspends" in entry.facts or not self.tracks[said.line].suspended:
            self.suspend([said.line], "line_block")

    def on_issue_unit_authority(self, said, entry):
        _, claim, permitted = self.requests.pop(entry.run, (None, None, False))
        require(permitted and claim.origin == said.station, "an authority without the other end's permission")
        track = self.tracks[said.line]
        require(track.blocked == (claim.kind == "unit"), "a unit outside a line block, or a trolley in one")
        require(not track.dangers, "authority against a danger signal")
        require(not track.missing, "authority while a token or key is not accounted for")
        require(claim.kind == "unit" or self.others(said), "a trolley that follows nothing")
        self.check_company(said, claim, entering=False)
        self.put(said, claim)

    on_issue_following_permit = on_issue_unit_authority

    def check_company(self, said, claim, entering):
        for other in self.others(said):
            if claim.kind == "trolley":
                ahead = other.inside and other.origin == claim.origin and other.kind in ("train", "trolley")
                require(ahead and not other.divided, "a trolley follows something other than a train")
                continue
            require(other.kind == "unit" and not other.divided, "a unit shares the line with a train")
            require(not (claim.material and other.material), "two material trains in one block")
            if other.origin != claim.origin:
                require(not (claim.through or other.through), "two units will meet head on")
            elif entering and other.inside:
                require(other.through or not claim.through, "two units will meet head on")
