"""Backup and restore. The archive holds rows, not an engine's files, so it also moves a division between engines."""


class BackupError(Exception):
    """Its text tells the operator what is wrong."""
