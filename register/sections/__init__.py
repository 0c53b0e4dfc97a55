"""A block section's log: who may write in it, how an entry is recorded and verified, and how it is read."""
