from register.importing.running_lines import RunningLines
from register.management.bases import ImportCommand


class Command(ImportCommand):
    help = "Adds running lines to stations. Columns: station, running_line; and optionally the station's class."
    plan = RunningLines
