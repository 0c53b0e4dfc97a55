"""As a program: restores a backup, then prints the SHA-256 of what each route gives to a token."""

import hashlib
import sys


def main(backup, token, *routes):
    import django

    django.setup()
    from django.core.management import call_command
    from django.test import Client

    call_command("restore", backup, stdout=sys.stderr)
    client = Client(SERVER_NAME="localhost", headers={"Authorization": f"Token {token}"})
    for route in routes:
        print(hashlib.sha256(client.get(route).getvalue()).hexdigest())


if __name__ == "__main__":
    main(*sys.argv[1:])
