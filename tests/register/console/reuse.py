"""One served product for many tests."""

import shutil
import sqlite3
from contextlib import closing


class Reused:
    def __init__(self, product):
        self.product, self.database = product, product.data / "register.sqlite3"
        self.pristine = product.folder / "pristine.sqlite3"
        _copy(self.database, self.pristine)

    def afresh(self):
        """The product with its first data and its first time of day, serving even if the last test killed it."""
        product = self.product
        _copy(self.pristine, self.database)
        shutil.rmtree(product.data / "files", ignore_errors=True)
        product.clock.start_again()
        return product if product.server and product.server.poll() is None else product.serve()


def _copy(source, target):
    """SQLite's own backup takes the lock, so the server may keep its connections open."""
    with closing(sqlite3.connect(source)) as old, closing(sqlite3.connect(target, timeout=60)) as new:
        old.backup(new)
