from django.db import OperationalError

STANDBY_ABSENT = "standby_absent"  # nothing was written this time
UNCONFIRMED = "unconfirmed"  # it may be on the primary, and not on the standby
BUSY = "busy"  # something else holds the lock
DATABASE = "database"  # it, or its disk, has failed


class Unavailable(OperationalError):
    def __init__(self, cause: str, detail: str) -> None:
        super().__init__(detail)
        self.cause = cause


def cause_of(error: BaseException | None) -> str:
    """The `cause` in a 503 answer."""
    if isinstance(error, Unavailable):
        return error.cause
    original = error and error.__cause__
    locked = getattr(original, "sqlstate", "") == "55P03" or getattr(original, "sqlite_errorname", "") == "SQLITE_BUSY"
    return BUSY if locked else DATABASE
