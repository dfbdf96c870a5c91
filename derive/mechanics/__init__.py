"""Models and first principles. Nothing here reads the catalogue of the papers."""
