"""The baseline: a DRF and ORM view that locks a row, inserts one and updates one, with a token and no rules."""
