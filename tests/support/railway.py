"""The railway that the tests work, and a way to talk over one of its sections.

division SOUTH     AAA ======== BBB ======== CCC        double line; Up is to the right
                                 |
                                DDD -- EEE -- FFF -- GGG == HHH
                             token, handle, push button, panel, double line panel
division NORTH     XXX ======== YYY                     double line, SCR rule book
"""

import uuid

NAMES = {
    "AAA": "Alpha Road",
    "BBB": "Bravo Junction",
    "CCC": "Charlie Halt",
    "DDD": "Delta",
    "EEE": "Echo",
    "FFF": "Foxtrot",
    "GGG": "Golf",
    "HHH": "Hotel",
    "XXX": "X-ray",
    "YYY": "Yankee",
}
SECTIONS = [
    {
        "division": division,
        "up_from": up_from,
        "up_from_name": NAMES[up_from],
        "up_to": up_to,
        "up_to_name": NAMES[up_to],
        "instrument": instrument,
        "km": 8,
        "rule_book": "scr" if division == "NORTH" else "standard",
    }
    for division, up_from, up_to, instrument in [
        ("SOUTH", "AAA", "BBB", "double_line"),
        ("SOUTH", "BBB", "CCC", "double_line"),
        ("SOUTH", "BBB", "DDD", "token"),
        ("SOUTH", "DDD", "EEE", "tokenless_handle"),
        ("SOUTH", "EEE", "FFF", "tokenless_push_button"),
        ("SOUTH", "FFF", "GGG", "axle_counter_panel"),
        ("SOUTH", "GGG", "HHH", "axle_counter_panel_double"),
        ("NORTH", "XXX", "YYY", "double_line"),
    ]
]
POSTS = {
    "SE": "signal_engineer",
    "MAINT": "maintainer",
    "CTRL": "controller",
    "TI": "inspector",
    "DRM": "drm_office",
    "ADMIN": "admin",
}


def _staff(staff_id, name, role, division, stations=""):
    return {"staff_id": staff_id, "name": name, "role": role, "division": division, "stations": stations}


# A Station Master's staff ID is the station's code. AAA2 and BBB2 relieve; NORTH's other posts end in -N.
STAFF = [
    *(_staff(it, f"SM {it}", "station_master", "NORTH" if it in ("XXX", "YYY") else "SOUTH", it) for it in NAMES),
    *(_staff(f"{it}2", f"Relief SM {it}", "station_master", "SOUTH", it) for it in ("AAA", "BBB")),
    *(_staff(post, f"{post} South", role, "SOUTH") for post, role in POSTS.items()),
    *(_staff(f"{post}-N", f"{post} North", role, "NORTH") for post, role in POSTS.items()),
]
PASSWORD = "a signal box at night"


class Talk:
    """One section's dialogue through the API. `call(who, method, route, body)` returns a status and the answer."""

    def __init__(self, call, section):
        self.call, self.section = call, section
        self.up_from, self.up_to = section.split("-")[:2]
        self.route = f"/api/v1/sections/{section}"
        self.late = {}

    def at(self, moment):
        """Makes what follows late entries at `moment`, or live ones again with None."""
        self.late = {"at": moment.isoformat(), "late_reason": "From the paper book"} if moment else {}

    def send(self, who, action, **fields):
        station = who[:3] if who[:3] in NAMES else self.up_from
        body = {"id": str(uuid.uuid4()), "station": station, "action": action, **self.late, **fields}
        return self.call(who, "POST", f"{self.route}/entries", body)

    def __call__(self, who, action, **fields):
        status, answer = self.send(who, action, **fields)
        assert status == 201, answer
        return answer

    def refused(self, who, action, status=409, **fields):
        before = self.look()["seq"]
        seen, answer = self.send(who, action, **fields)
        assert (seen, self.look()["seq"]) == (status, before), answer
        return answer

    def look(self, who=None):
        status, answer = self.call(who or self.up_from, "GET", self.route, None)
        assert status == 200, answer
        return answer

    def entries(self, who=None):
        found, route = [], f"{self.route}/entries"
        while route:
            status, page = self.call(who or self.up_from, "GET", route, None)
            assert status == 200, page
            found, route = found + page["results"], page["next"]
        return found

    def other(self, station):
        return self.up_to if station == self.up_from else self.up_from

    def take_charge(self):
        for end in (self.up_from, self.up_to):
            self(end, "take_charge", test="passed")
        return self

    def signal(self, who, action, **fields):
        """An action and its acknowledgement. Returns the action's entry."""
        entry = self(who, action, **fields)
        self(self.other(entry["station"]), "acknowledge", entry=entry["seq"], pn=entry["pn"])
        return entry

    def _ends(self, line, sender):
        sender = sender or (self.up_to if line == "down" else self.up_from)
        return sender, self.other(sender)

    def line_clear(self, train, line="up", sender=None, **enquiry):
        sender, receiver = self._ends(line, sender)
        self(sender, "enquire", line=line, train=train, **enquiry)
        pn = self(receiver, "give_pn", line=line, train=train)["pn"]
        self(sender, "ask_line_clear", line=line, train=train, pn=pn)
        return self(receiver, "give_line_clear", line=line, train=train)

    def run(self, train, line="up", sender=None):
        """A train that has its authority enters and arrives."""
        sender, receiver = self._ends(line, sender)
        self.signal(sender, "train_entering", line=line, train=train)
        return self.signal(receiver, "train_out", line=line, train=train, proof="tail_lamp")

    def pass_train(self, train, line="up", sender=None, **enquiry):
        self.line_clear(train, line, sender, **enquiry)
        return self.run(train, line, sender)

    def go_on_paper(self, cause="glass_broken"):
        suspension = self.signal(self.up_from, "suspend", cause=cause)
        self.signal(self.up_from, "adopt_means", means="block_phone")
        return suspension

    def ticket(self, train, line="up", sender=None, loco_pilot="Loco Pilot"):
        sender, receiver = self._ends(line, sender)
        self(sender, "enquire_on_paper", line=line, train=train)
        pn = self(receiver, "reply_on_paper", line=line, train=train)["pn"]
        return self(sender, "issue_ticket", line=line, train=train, pn=pn, loco_pilot=loco_pilot)

    def certify_and_resume(self):
        engineer = "SE-N" if self.up_from == "XXX" else "SE"
        self(engineer, "certify", cause_found="Cracked glass", action_taken="Glass replaced")
        return self.signal(self.up_from, "resume")
