"""The format of the result tables. Planning asks for it too, and must not wait for pandas."""

# Raise this when the columns or their meaning change, and migrate older tables in `judging/migration.py`.
FORMAT_VERSION = 6

JUDGED = ("timings", "scaling", "fits", "crossovers", "claims")  # Each experiment has these tables.
GATHERED = (*(f"{table}.csv" for table in (*JUDGED, "answers", "levels", "degrees", "files")), "machine.json")
