from importlib import import_module

from django.apps import AppConfig
from django.conf import settings
from django.db.models.signals import post_migrate


class RegisterConfig(AppConfig):
    name = "register"

    def ready(self) -> None:
        from register import triggers
        from register.seals import sealing

        post_migrate.connect(triggers.install, sender=self)
        post_migrate.connect(sealing.seal_at_upgrade, sender=self)
        import_module("register.accounts.lockout")
        import_module("register.api.schema")
        import_module("register.checkpoints")
        import_module("register.clock_steps.detection")
        import_module("register.durability.sqlite_waits")
        import_module("register.seals.evidence")
        import_module("register.seals.log")
        import_module("register.sections.log")
        import_module("register.stations.log")
        import_module("register.stations.receivers")
        if settings.REDIS_URL and settings.PUSH_URL:
            from register.push.publisher import on_attempt, on_entry, on_station_change
            from register.signals import attempt_kept, entry_recorded, station_changed

            entry_recorded.connect(on_entry)
            attempt_kept.connect(on_attempt)
            station_changed.connect(on_station_change)
