"""The result tables: their columns and format, and their cells as text."""
