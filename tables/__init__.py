"""Coefficient tables and their renderers."""
