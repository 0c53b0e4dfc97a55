"""What it takes to give a true answer to a write, and to give it soon.

An answer is one of three: recorded, refused, or not known yet. `Unavailable`, like any other failure of the database,
is the last. The client then sends the same request again under the same id.
"""
