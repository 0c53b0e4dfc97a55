"""The outbox's lanes. Each has its own workers, so a ticket never waits behind an export or a dead mail server."""

URGENT, MESSAGES, BULK = LANES = ("urgent", "messages", "bulk")

# How long a job may run before it is taken to have died. A longer one calls `outbox.renew` as it goes.
LEASE_SECONDS = {URGENT: 10, MESSAGES: 30, BULK: 60}
