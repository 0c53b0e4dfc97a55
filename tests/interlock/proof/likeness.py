"""When two worlds count as one state.

The rules compare an entry number only with those of awaited signals and hazards, a Private Number only with what is
typed, a train only with other trains, and a time only with a wait. So each becomes its place among those, whether it is
repeated, its order of appearance, and whether the wait still runs. What only words or colours an entry is dropped.
"""

from bisect import bisect_left

from interlock.causes import AXLE_COUNTER_FAULTS, CAUSES


def likeness(world):
    return _Likeness(world).whole()


class _Likeness:
    def __init__(self, world):
        self.world, self.names = world, {}
        self.awaited = [signal.entry for signal in world.state.awaited]

    def whole(self):
        state, observer = self.world.state, self.world.observer
        section = state._replace(
            lines=tuple(map(self.line, state.lines)),
            ends=tuple(end._replace(last_pn="", charge_at=0, paper_since=0) for end in state.ends),
            awaited=tuple(map(self.signal, state.awaited)),
            failure=state.failure and self.failure(state.failure),
            station_orders=tuple(order._replace(entry=0, train="") for order in state.station_orders),
            cautions=tuple(map(self.caution, state.cautions)),
            recent=(),
            gapped=False,
        )
        said = (observer.said.get(seq) for seq in self.awaited)
        pending = tuple(it and self.said(it) for it in said)
        return section, tuple(map(self.track, observer.tracks.values())), pending

    def name(self, train_or_run):
        return self.names.setdefault(train_or_run, len(self.names))

    def hazard_name(self, entry):
        return self.name(("hazard", entry))

    def caution(self, it):
        return it._replace(entry=self.hazard_name(it.entry), trolley=bool(it.trolley))

    def place(self, seq):
        return bisect_left(self.awaited, seq)

    def running(self, moment):
        return moment is not None and moment.at == self.world.clock

    def pn(self, pn):
        return pn and (pn.repeated, not pn.repeated and pn.entry in self.world.spent)

    def movement(self, move):
        return move._replace(
            run=self.name(move.run),
            train=self.name(move.train),
            pn=self.pn(move.pn),
            cancel_pn=self.pn(move.cancel_pn),
            consented=self.running(move.consented),
            reported=move.reported and 1 + self.place(move.reported),
            authority_entry=0,
            exchanges=tuple(
                it._replace(advice=bool(it.advice)) for it in move.exchanges if it[1:] != (0, False, False)
            ),
            caution_order=bool(move.caution_order),
            cautioned=tuple(it.entry in move.cautioned for it in self.world.state.cautions),
            left_at=0,
        )

    def opening(self, it):
        waiting = tuple(map(self.name, it.waiting))
        return it._replace(engine="", waiting=waiting, pn=self.pn(it.pn), last_sent=self.running(it.last_sent))

    def line(self, line):
        return line._replace(
            moves=tuple(map(self.movement, line.moves)),
            opening=line.opening and self.opening(line.opening),
            hazards=tuple(map(self.hazard, line.hazards)),
            danger_entry=0,
            block_entry=0,
            repaired=False,
            alarm=self.place(line.alarm),
            last_entered=self.running(line.last_entered),
            loose_since=self.running(line.loose_since),
            last_at=0,
        )

    def hazard(self, it):
        train = it.train and self.name(it.train)
        return it._replace(entry=self.hazard_name(it.entry), train=train, loose_since=self.running(it.loose_since))

    def signal(self, signal):
        terms = tuple(filter(None, (self.term(*pair) for pair in signal.terms)))
        run, train = self.name(signal.run), self.name(signal.train)
        return signal._replace(entry=0, run=run, train=train, pn=self.pn(signal.pn), terms=terms)

    def term(self, name, value):
        if name in ("lifts", "entry"):
            return name, self.hazard_name(int(value))
        if name in ("value", "trains"):
            return name, tuple(map(self.name, value.split(",")))
        if name in ("last_entered", "last_sent"):
            return float(value.split(",")[0]) == self.world.clock and name
        if name == "withdrawn_entry" and any(str(it.entry) == value for it in self.world.state.cautions):
            return name, self.hazard_name(int(value))
        return name not in ("issued", "withdrawn_entry") and (name, value)

    def said(self, it):
        detail = it.detail
        if it.action in ("obstruction_removed", "cancel_caution", "end_trolley_notice", "gate_restored"):
            detail = self.hazard_name(detail[0])
        elif it.action == "correct":
            detail = tuple(map(self.name, detail))
        elif it.action == "signal_in_error" and detail[:1] == ("caution",):
            detail = self.hazard_name(detail[1])
        elif it.action == "gap":
            detail = tuple(map(self.name, detail[0])), *detail[1:]
        return it._replace(train=self.name(it.train), detail=detail, seq=0)

    def failure(self, failure):
        """Once one cause needs S&T's certificate, only a few things about the causes still matter."""
        layout, causes = self.world.layout, frozenset(failure.causes)
        may_pass = causes <= layout.resumed_alone(after_a_ticket=True)
        telling = (
            causes if may_pass else causes & {"wrong_token", "key_lost"},
            layout.is_double and all(CAUSES[it].one_dial for it in causes),
            layout.instrument.has_axle_counter and not causes.isdisjoint(AXLE_COUNTER_FAULTS),
        )
        # A suspension goes with the signal that made it, if that is withdrawn.
        undone_with = (it.term("withdrawn_entry") or it.entry for it in self.world.state.awaited if it.run)
        goes = failure.entry == failure.last_cause and failure.entry in map(int, undone_with)
        last_cause = self.place(failure.last_cause)
        return failure._replace(
            entry=goes, causes=telling, last_cause=last_cause, ticket_run=may_pass and failure.ticket_run
        )

    def track(self, track):
        return track._replace(
            claims=frozenset((self.name(train), claim) for train, claim in track.claims),
            dangers=tuple((self.hazard_name(it.entry), it.station) for it in track.dangers),
            enquiry=track.enquiry[1:],
            promised=track.promised and (track.promised[0], frozenset(map(self.name, track.promised[1]))),
            entered_at=track.entered_at == self.world.clock,
        )
