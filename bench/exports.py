"""An export of the DRM office, asked for through the API."""

from datetime import timedelta
from typing import Any

from bench.railway import OFFICER
from register import clock
from tests.support.stack import Stack


class Export:
    def __init__(self, stack: Stack, order: dict[str, str]) -> None:
        self.stack = stack
        self.route = f"/api/v1/exports/{self._call('POST', '/api/v1/exports', order)['id']}"

    @classmethod
    def of_registers(cls, stack: Stack, days: int, **search: str) -> "Export":
        """A ZIP of the days up to yesterday."""
        today = clock.today()
        period = {"since": str(today - timedelta(days=days)), "until": str(today - timedelta(days=1))}
        return cls(stack, {"content": "documents", "type": "register", **period, **search})

    def progress(self) -> dict[str, Any]:
        found: dict[str, Any] = self._call("GET", self.route)
        if found["status"] == "failed":
            raise RuntimeError(f"the export failed: {self.stack.log.read_text()}")
        return found

    def withdraw(self) -> None:
        self._call("DELETE", self.route)

    def _call(self, method: str, route: str, body: object = None) -> Any:
        status, answer = self.stack.call(OFFICER, method, route, body)
        if status >= 300:
            raise RuntimeError(f"{route} answered {status}: {answer}")
        return answer
