"""`python -m certify`, the same as the `certify` command."""

import sys

from .cli import main

sys.exit(main())
