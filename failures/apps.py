from importlib import import_module

from django.apps import AppConfig


class FailuresConfig(AppConfig):
    name = "failures"

    def ready(self) -> None:
        for module in (
            "receivers",
            "hazards",
            "escalation",
            "log",
            "evidence",
            "console_news",
            "messages.delivery_job",
        ):
            import_module(f"failures.{module}")
