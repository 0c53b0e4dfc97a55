#!/usr/bin/env python
"""The `tsr` command, for use in a checkout."""

from tsr.cli import main

if __name__ == "__main__":
    main()
