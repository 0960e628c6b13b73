"""The format of the result tables. Planning asks for it too, and must not wait for pandas."""

# Raise this when the columns or their meaning change, and migrate older tables in `judging/migration.py`.
FORMAT_VERSION = 6

LABELS = "labels.json"
JUDGED = ("timings.csv", "scaling.csv", "fits.csv", "crossovers.csv", LABELS)  # Each experiment has these files.
GATHERED = ("answers.csv", "fits.csv", "timings.csv", LABELS, "README.md", "machine.json")  # Every run has these.
FURTHER = ("scaling", "crossovers", "degrees", "levels", "files")  # The tables that a run has if they have rows.
