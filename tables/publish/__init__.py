"""The formats for publication. `sheet` settles what stands on the page; the writers only print it."""
