"""Evidence that is not in a log, such as a form or a kept attempt, is held to a digest of its row: its seal.

An app names its sealed `tables`. `sealing` writes a seal in its row's own transaction, where it takes no lock, and
moves it into one chained `log` before each checkpoint. `verification` compares the seals with the rows, both ways.
"""
