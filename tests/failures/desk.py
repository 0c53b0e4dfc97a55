"""The failure register through the API."""

import uuid

FOUND = {"cause_found": "Lamp fused", "action_taken": "Lamp replaced"}
NOTICE = {"gear_name": "Point 11", "work": "Change the detector", "minutes": 45}


class Desk:
    def __init__(self, call):
        self.call = call

    def get(self, who, route):
        status, answer = self.call(who, "GET", f"/api/v1/{route}", None)
        assert status == 200, answer
        return answer

    def failures(self, who="SE", query=""):
        return self.get(who, f"failures?{query}")["results"]

    def one(self, failure=None, who="SE"):
        """In full. Without `failure`, there must be just one."""
        if failure is None:
            [failure] = self.failures(who)
        return self.get(who, f"failures/{failure['id']}")

    def inbox(self, who):
        return self.get(who, "messages")["results"]

    def try_report(self, who="AAA", **fields):
        body = {"id": str(uuid.uuid4()), "station": who[:3], "gear": "signal", "details": "Will not clear", **fields}
        return self.call(who, "POST", "/api/v1/failures", body)

    def report(self, who="AAA", **fields):
        status, answer = self.try_report(who, **fields)
        assert status == 201, answer
        return answer

    def send(self, who, failure, action, **fields):
        body = {"id": str(uuid.uuid4()), "action": action, **fields}
        return self.call(who, "POST", f"/api/v1/failures/{failure['id']}/events", body)

    def __call__(self, who, failure, action, **fields):
        status, answer = self.send(who, failure, action, **fields)
        assert status == 201, answer
        return answer

    def refused(self, who, failure, action, status=409, **fields):
        before = self.one(failure)["seq"]
        seen, answer = self.send(who, failure, action, **fields)
        assert (seen, self.one(failure)["seq"]) == (status, before), answer
        return answer

    def put_right(self, failure, station="AAA"):
        self("SE", failure, "rectify", **FOUND)
        self(station, failure, "accept")
