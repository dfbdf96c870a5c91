"""Checking a table that somebody else printed: sheets → headings → entries → verdicts → report."""
