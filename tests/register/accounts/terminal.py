from django.test import Client

from tests.support.railway import PASSWORD


class Terminal(Client):
    """A browser behind the proxy, which adds its address to X-Forwarded-For."""

    def __init__(self, address="192.0.2.10"):
        super().__init__(headers={"X-Forwarded-For": address})

    def sign_in(self, who, password=PASSWORD, **options):
        """302 is success, 200 a wrong password and 429 a lock-out."""
        return self.post("/sign-in", {"username": who, "password": password}, **options).status_code

    def guess(self, who, times):
        return [self.sign_in(who, "wrong") for _ in range(times)]


def is_signed_in(client):
    """Asked as a console polls."""
    return client.get("/api/v1/sections").status_code == 200
