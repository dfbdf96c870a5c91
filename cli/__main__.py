"""`python -m ordinate.cli`."""

from .app import main

raise SystemExit(main())
