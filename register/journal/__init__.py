"""The one chained log. A section's log, a station's and a failure record are kinds of it.

A request arrives in an `envelope`. `repeats` gives a request that was seen before its first answer again. Otherwise it
is linked to the end of its `chain`, or kept among the `refusals`. A log that is registered in `kinds` is verified,
signed, backed up and searched.
"""
