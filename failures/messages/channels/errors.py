import socket
import ssl


class NotSent(Exception):
    """Its text is shown to staff, so it never quotes an address, a password or what a server said."""

    def __init__(self, why: str, *, for_good: bool = False) -> None:
        super().__init__(why)
        self.for_good = for_good


class Unreachable(NotSent):
    """The server failed before it was told whom the message is for, so it would fail for anybody."""


class Refused(NotSent):
    """The gateway said no in its own words, which do not tell us whether another try could help."""


class Unconfirmed(NotSent):
    """The server was given the message and did not say what became of it, so another try may be a duplicate."""


def unreachable(server: str, error: BaseException | str, outcome: type[NotSent] = Unreachable) -> NotSent:
    reasons = {
        TimeoutError: "did not answer in time",
        ConnectionRefusedError: "refused the connection",
        socket.gaierror: "has a name that cannot be found",
        ssl.SSLError: "could not be reached securely",
    }
    causes = (error, getattr(error, "__context__", None))
    why = next((why for kind, why in reasons.items() if any(isinstance(it, kind) for it in causes)), "broke off")
    return outcome(f"the {server} {why}")
