from register.importing.gates import Gates
from register.management.bases import ImportCommand


class Command(ImportCommand):
    help = "Adds, updates or removes level crossing gates. Columns: section, gate, station, kind; and optionally km."
    plan = Gates
