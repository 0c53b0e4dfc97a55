"""Each block instrument's record, its schedule of checks, and what is overdue."""
