"""Plane rigid frames."""
