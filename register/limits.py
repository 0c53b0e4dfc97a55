"""Sizes that more than one part of the service must agree on."""

LARGEST_FILE = 5 * 1024 * 1024  # bytes of an uploaded file
