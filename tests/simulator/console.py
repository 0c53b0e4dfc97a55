"""Who sits at which terminal, and what they can read there."""

from tests.simulator import vocabulary
from tests.simulator.world import other


class Console:
    def __init__(self, world, register):
        self.world, self.register = world, register
        self.line, self.awaited = register.line, register.awaited

    def typist(self, station, role="station_master", own_terminal=False):
        """Whose hands make a station's entry, and whether they are its neighbour's."""
        if role != "station_master":
            return "Signal engineer", False
        heard = station == self.world.paper_end and not own_terminal
        desk = other(station) if heard else station
        return ("Relief SM " if self.world.shifts[desk] % 2 else "SM ") + desk, heard

    def send(self, statement):
        staff, heard = self.typist(statement.station, statement.role, statement.own_terminal)
        action, fields = vocabulary.request(statement.action, statement.fields)
        if statement.in_station_log:
            return self.register.station.send(statement.station, action, fields, staff=staff, at=self.world.now)
        where = statement.station, statement.role, action, statement.line
        answer = self.register.send(*where, fields, staff=staff, at=self.world.now, heard=heard)
        if heard and action != "acknowledge" and "pn" not in fields and getattr(answer, "code", "") == "needs_pn":
            for place in (0, 1):  # a number that is the same as the last is struck off the sheet
                from_its_sheet = {"pn": str(10 + self.world.now // 20 % 89 + place)}
                answer = self.register.send(
                    *where, fields | from_its_sheet, staff=staff, at=self.world.now, heard=heard
                )
                if not hasattr(answer, "code"):
                    break
        return answer

    def asks_for(self, station, action, line, train=None):
        """The fields that the console wants for this step, or None if the step is not on offer."""
        staff, heard = self.typist(station)
        action, _ = vocabulary.request(action, {})
        return self.register.available(station, action, line, train, staff=staff, at=self.world.now, heard=heard)

    def working(self, line=None):
        return self.line(line or self.world.lines[0]).working

    def unanswered(self):
        return [(seq, self.world.signals[seq]) for seq in self.awaited()]

    def is_in_touch(self):
        return all(self.world.on_duty.values()) and self.working() != "interrupted"

    def is_quiet(self):
        """Both SMs are at their posts and in touch, and no signal waits: nothing excuses a refusal."""
        return self.is_in_touch() and not self.awaited()

    def is_misreported(self, thing):
        return any(signal.is_false and signal.statement.false_of is thing for _, signal in self.unanswered())
