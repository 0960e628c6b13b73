"""The small tables that the README, the report and the terminal all show."""
