from importlib import import_module

from django.apps import AppConfig


class FailuresConfig(AppConfig):
    name = "failures"

    def ready(self) -> None:
        for module in ("following", "hazards", "escalation", "checkpoints", "messages.delivering"):
            import_module(f"failures.{module}")
