"""The register as a book: a day's page, the PN log, and a search by train."""
