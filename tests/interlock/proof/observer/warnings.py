"""Gates and cautions. What belongs to one movement is kept by its run, so nothing can pass to the next train."""

from tests.interlock.proof.observer.notebook import Notebook, require

_NONE = frozenset()
# Each of these vouches for the gates of the station that records it.
_VOUCHING = ("ask_line_clear", "give_line_clear", "reply_on_paper", "issue_ticket", "issue_order")
_WITHOUT_LINE_CLEAR = (
    *("issue_unit_authority", "issue_following_permit", "issue_relief_authority", "shunt_behind_train"),
    *("issue_authority", "open_communication", "return_engine", "issue_conditional_ticket"),
)


class Warnings(Notebook):
    def after(self, entry):
        step = entry.step
        if step.action in _VOUCHING and not step.heard:
            require(not self.open_gates(entry.run, step.station), f"{step.action} towards an open gate")
        if step.action == "train_entering" and not step.fields.get("left_before_warning"):
            self.check_warned(entry)
        if step.action in _WITHOUT_LINE_CLEAR:
            named = {it.split()[0] for it in entry.facts.get("open_gates", ())}
            require(named >= set(self.open_gates(entry.run)), "an authority is silent about an open gate")
        new = super().after(entry)
        if step.action in _VOUCHING and step.heard:  # its exchanges are in its own paper book
            own = {name for name, keeper in self.gates if keeper == step.station}
            new.in_book[entry.run] = new.in_book.get(entry.run, _NONE) | own
        if step.action in ("correct", "gap") or entry.facts.get("answers") in ("correct", "gap"):
            new.with_order = _NONE
        if step.action in ("give_line_clear", "reply_on_paper"):
            new.signalled[entry.run] = True
        return new

    def open_gates(self, run, station=None):
        failed = {gate for _, _, gate in self.cautions.values()}
        own = (name for name, keeper in self.gates if station in (None, keeper))
        shut = self.closed.get(run, _NONE) | self.in_book.get(run, _NONE)
        return [name for name in own if name not in failed and name not in shut]

    def check_warned(self, entry):
        ahead = {seq: each for seq, (line, each, _) in self.cautions.items() if line in ("", entry.line)}
        warned = set(ahead) <= self.listed.get(entry.run, _NONE)
        needs_order = any(ahead.values()) or entry.run in self.with_order
        require(warned or entry.step.heard or not needs_order, "a train entered, and was not warned of a caution")
        require(not (self.signalled.get(entry.run) and self.open_gates(entry.run)), "a train ran towards an open gate")

    def agreed_decline_cancel(self, said):
        """The gateman may have heard that the train was called off."""
        if (claim := self.claim(said)) and claim.called_off:
            for run in [run for run, train in self.shut_for.items() if train == (said.line, said.train)]:
                self.closed.pop(run, None)
        super().agreed_decline_cancel(said)

    agreed_withdraw_cancel = agreed_decline_cancel

    def on_advise_gate(self, said, entry):
        gate = {entry.step.fields["gate"]}
        self.advised[entry.run] = self.advised.get(entry.run, _NONE) | gate
        self.closed[entry.run] = self.closed.get(entry.run, _NONE) - gate

    def on_gate_closed(self, said, entry):
        gate = entry.step.fields["gate"]
        require(gate in self.advised.get(entry.run, _NONE), "a gate was closed for a train that it never heard of")
        self.closed[entry.run] = self.closed.get(entry.run, _NONE) | {gate}
        self.shut_for[entry.run] = said.line, said.train

    def on_gate_failed(self, said, entry):
        gate = entry.step.fields["gate"]
        self.cautions[said.seq] = "", True, gate
        for known in (self.advised, self.closed, self.in_book):
            known.update({run: gates - {gate} for run, gates in known.items()})

    def on_gate_restored(self, said, entry):
        fields = entry.step.fields
        named = [
            seq for seq, it in self.cautions.items() if it[2] == fields["gate"] and fields.get("entry", seq) == seq
        ]
        require(len(named) == 1, "a fit memo does not name one failure")
        return (named[0],)

    def on_impose_caution(self, said, entry):
        self.cautions[said.seq] = said.line, bool(entry.step.fields.get("each_train")), ""

    def on_trolley_notice(self, said, entry):
        self.cautions[said.seq] = said.line, True, ""

    def on_cancel_caution(self, said, entry):
        require(not self.cut_off, "a caution ended unknown to the other end")
        return (entry.step.fields["entry"],)

    def agreed_cancel_caution(self, said):
        self.cautions.pop(said.detail[0], None)

    on_end_trolley_notice = on_cancel_caution
    agreed_end_trolley_notice = agreed_gate_restored = agreed_cancel_caution

    def on_issue_caution_order(self, said, entry):
        self.listed[entry.run] = frozenset(it["entry"] for it in entry.facts["cautions"])
        self.with_order |= {entry.run}

    def on_signal_in_error(self, said, entry):
        detail, named = super().on_signal_in_error(said, entry), entry.step.fields["entry"]
        return ("caution", named) if named in self.cautions else detail

    def agreed_signal_in_error(self, said):
        if said.detail[:1] == ("caution",):
            self.cautions.pop(said.detail[1], None)
        super().agreed_signal_in_error(said)

    def on_interrupt(self, said, entry):
        self.forget(("cancel_caution", "end_trolley_notice", "gate_restored"))
        return super().on_interrupt(said, entry)
