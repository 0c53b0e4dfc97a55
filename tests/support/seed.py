"""Puts the tests' railway into the current database. As a program, it migrates first and prints the tokens."""

import json

from tests.support.railway import NAMES, PASSWORD, SECTIONS, STAFF


def seed():
    from django.contrib.auth.hashers import make_password

    from register.models import Division, Section, Staff, Station, Token

    Division.objects.bulk_create([Division(code="SOUTH"), Division(code="NORTH")])
    Station.objects.bulk_create(Station(code=code, name=name) for code, name in NAMES.items())
    Section.objects.bulk_create(
        Section(
            id=f"{row['up_from']}-{row['up_to']}",
            **{f"{name}_id": row[name] for name in ("division", "up_from", "up_to")},
            **{name: row[name] for name in ("instrument", "rule_book", "km")},
        )
        for row in SECTIONS
    )
    password = make_password(PASSWORD)
    staff = Staff.objects.bulk_create(
        Staff(
            **{name: row[name] for name in ("staff_id", "name", "role")},
            division_id=row["division"],
            stations=row["stations"].split(),
            password=password,
        )
        for row in STAFF
    )
    return {one.staff_id: Token.issue(one) for one in staff}


def _session(staff):
    from django.test import Client

    client = Client()
    client.force_login(staff)
    return client.cookies["sessionid"].value


if __name__ == "__main__":
    import django
    from django.core.management import call_command

    django.setup()
    call_command("migrate", verbosity=0)
    from register.models import Staff

    tokens = seed()
    print(json.dumps({"tokens": tokens, "sessions": {it.staff_id: _session(it) for it in Staff.objects.all()}}))
