"""A network that changes: `changes` closes, refits and renames, each with a red entry in the section's log."""
