"""Printed forms and registers, and where their PDFs are kept."""

from register import old_paths

old_paths.install()
