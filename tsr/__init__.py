"""Wiring only: settings, routes, the Celery app, the command line and the demo."""
