"""A way to talk to one station's own log."""

import io
import uuid


def imported(text, by=None, **options):
    from register.importing.plan import import_file
    from register.importing.running_lines import RunningLines

    return import_file(RunningLines, io.BytesIO(text.encode()), by, **options)


class Yard:
    """`call` is as for `Talk`. Any `lines` are imported first, in this process."""

    def __init__(self, call, station, *lines, station_class="B"):
        self.call, self.station, self.route = call, station, f"/api/v1/stations/{station}"
        if lines:
            rows = "".join(f"{station},{line},{station_class}\n" for line in lines)
            assert not imported(f"station,running_line,class\n{rows}").problems

    def send(self, action, who=None, **fields):
        body = {"id": str(uuid.uuid4()), "action": action, **fields}
        return self.call(who or self.station, "POST", f"{self.route}/entries", body)

    def __call__(self, action, **fields):
        status, answer = self.send(action, **fields)
        assert status == 201, answer
        return answer

    def refused(self, action, status=409, **fields):
        before = self.look()
        seen, answer = self.send(action, **fields)
        assert (seen, self.look()) == (status, before), answer
        return answer

    def look(self):
        return self.call(self.station, "GET", self.route, None)[1]

    def line(self, name):
        line = self.look()["running_lines"][name]
        return line["state"], line["train"]
