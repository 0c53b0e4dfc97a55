from register.importing.sections import Sections
from register.management.bases import ImportCommand


class Command(ImportCommand):
    help = (
        "Adds or updates stations and block sections. Columns: division, up_from, up_from_name, up_to, up_to_name, "
        "instrument, km; and optionally rule_book, passenger_minutes, goods_minutes, route, up_km, track, replaces."
    )
    plan = Sections
