"""Reading back what a release stored, in a form that can be compared."""

import json
import sqlite3
from contextlib import closing


def stored():
    with closing(sqlite3.connect("results.db")) as database:
        return set(database.execute("SELECT * FROM results"))


def timeless(report):
    """Without the times, and without the keys that came after the fixtures were written."""
    return json.loads(
        report, object_hook=lambda entry: entry | {"seconds": 0, "methods": 0, "shared_ideas": 0}
    )
