"""`python -m fjsp_desktop.cli`."""

import sys

from fjsp_desktop.cli import main

sys.exit(main())
