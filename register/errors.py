"""The ways that a request can fail. The API gives `message` and pages show `on_a_page`; `status` is the HTTP status."""


class Rejected(Exception):
    status = 400

    def __init__(self, code: str, message: str, *, field: str = "", rule: str = "") -> None:
        super().__init__(message)
        self.code, self.message, self.field, self.rule = code, message, field, rule

    @property
    def on_a_page(self) -> str:
        """The message for a person, who knows a field by its label and not by its name."""
        return self.message

    def as_json(self) -> dict[str, str]:
        parts = {"code": self.code, "message": self.message, "field": self.field, "rule": self.rule}
        return {name: value for name, value in parts.items() if value}


class Malformed(Rejected):
    def __init__(self, field: str, problem: str, code: str = "malformed", *, label: object = "") -> None:
        super().__init__(code, f"{field}: {problem}", field=field)
        self.problem, self.label = problem, label

    @property
    def on_a_page(self) -> str:
        return f"{self.label or self.field}: {self.problem}"


class Forbidden(Rejected):
    status = 403


class NotFound(Rejected):
    status = 404


class Refused(Rejected):
    """By the rules. It always has a `rule`."""

    status = 409
