"""From the tables to plots and the report. Nothing here times anything."""
