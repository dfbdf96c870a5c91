"""Derivations for Sakai's girder."""
