"""Background work. A job is a row that is committed with its entry, and a notification only wakes a worker."""
