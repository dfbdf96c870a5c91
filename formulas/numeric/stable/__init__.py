"""Forms of an expression that keep their accuracy in float64."""
