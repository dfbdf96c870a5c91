"""Exact algebra on FLINT polynomials: normal forms, series and case splits."""
