"""`python -m aode_server` is the `aode` command."""

import sys

from aode_server.cli import main

sys.exit(main())
