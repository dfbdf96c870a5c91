"""From an expression to numbers: certified digits and float64."""
