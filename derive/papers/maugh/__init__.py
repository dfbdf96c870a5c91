"""Derivations for Maugh's panels, and his printed numbers and claims."""
