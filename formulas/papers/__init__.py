"""What the papers say: one module or folder a paper, declarations only."""
