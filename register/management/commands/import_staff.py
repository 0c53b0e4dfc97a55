from register.importing.staff import People
from register.management.bases import ImportCommand


class Command(ImportCommand):
    help = (
        "Adds or updates staff. Columns: staff_id, name, role, division, stations; "
        "and optionally email, phone, in_service."
    )
    plan = People
