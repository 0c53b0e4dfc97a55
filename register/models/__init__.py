from register.models.append_only import AppendOnly
from register.models.changes import Change
from register.models.clock import ClockReading, ClockStep
from register.models.journal import Journal, JournalRecord, PendingSeal
from register.models.log import Attempt, Entry, Serial
from register.models.network import Division, Section, Station
from register.models.outbox import Job
from register.models.staff import Role, Staff, Token
from register.models.station_log import StationAttempt, StationEntry, StationLog

__all__ = [
    "AppendOnly",
    "Attempt",
    "Change",
    "ClockReading",
    "ClockStep",
    "Division",
    "Entry",
    "Job",
    "Journal",
    "JournalRecord",
    "PendingSeal",
    "Role",
    "Section",
    "Serial",
    "Staff",
    "Station",
    "StationAttempt",
    "StationEntry",
    "StationLog",
    "Token",
]
