"""One module for each measure. Its `measure(site)` gives a list of figures."""

MEASURES = (
    "throughput",
    "write_path",
    "latency",
    "decision",
    "growth",
    "tickets",
    "month",
    "verify",
    "consoles",
    "junction",
    "division",
    "division_month",
)
