from importlib import import_module

from django.apps import AppConfig
from django.db.models.signals import post_migrate


class RegisterConfig(AppConfig):
    name = "register"

    def ready(self) -> None:
        from register import triggers

        post_migrate.connect(triggers.install, sender=self)
        import_module("register.api.schema")
