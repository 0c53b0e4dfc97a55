"""The outbox's lanes. Each has its own workers, so a ticket never waits behind an export or a dead mail server."""

URGENT, MESSAGES, BULK = LANES = ("urgent", "messages", "bulk")

DRAIN_TASK = "register.drain"  # messages that wait in Redis bear this name, so it must not change

# How long a job may run before it is taken to have died. A longer one calls `jobs.renew` as it goes.
LEASE_SECONDS = {URGENT: 10, MESSAGES: 30, BULK: 60}
