"""When two worlds count as one state.

The rules compare an entry number only with those of awaited signals, a Private Number only with what is typed, a
train only with other trains, and a time only with a wait. So each becomes its place among those signals, whether it is
repeated, its order of appearance, and whether the wait still runs. Every other field is kept as it is.
"""

from bisect import bisect_left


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
            ends=tuple(end._replace(last_pn="", charge_at=0) for end in state.ends),
            awaited=tuple(map(self.signal, state.awaited)),
            failure=state.failure and self.failure(state.failure),
            station_orders=tuple(order._replace(entry=0, train="") for order in state.station_orders),
            recent=(),
        )
        said = (observer.said.get(seq) for seq in self.awaited)
        pending = tuple(it and it._replace(train=self.name(it.train)) for it in said)
        return section, tuple(map(self.track, observer.tracks.values())), pending

    def name(self, train_or_run):
        return self.names.setdefault(train_or_run, len(self.names))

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
            left_at=0,
        )

    def opening(self, it):
        waiting = tuple(map(self.name, it.waiting))
        return it._replace(engine="", waiting=waiting, pn=self.pn(it.pn), last_sent=self.running(it.last_sent))

    def line(self, line):
        return line._replace(
            moves=tuple(map(self.movement, line.moves)),
            opening=line.opening and self.opening(line.opening),
            danger_entry=self.place(line.danger_entry),
            alarm=self.place(line.alarm),
            last_entered=self.running(line.last_entered),
            loose_since=self.running(line.loose_since),
            last_at=0,
        )

    def signal(self, signal):
        return signal._replace(entry=0, run=self.name(signal.run), train=self.name(signal.train), pn=self.pn(signal.pn))

    def failure(self, failure):
        """Once one cause needs S&T's certificate, it no longer matters what the causes are."""
        data = self.world.layout.instrument, self.world.layout.rule_book
        may_pass = all(any(it in d.resume_alone or it in d.resume_after_ticket for d in data) for it in failure.causes)
        causes = frozenset(failure.causes if may_pass else ())
        last_cause = self.place(failure.last_cause)
        return failure._replace(
            entry=0, causes=causes, last_cause=last_cause, ticket_run=may_pass and failure.ticket_run
        )

    def track(self, track):
        return track._replace(
            claims=frozenset((self.name(train), claim) for train, claim in track.claims),
            enquiry=track.enquiry[1:],
            promised=track.promised and (track.promised[0], frozenset(map(self.name, track.promised[1]))),
            entered_at=track.entered_at == self.world.clock,
        )
