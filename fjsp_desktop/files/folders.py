"""Where the user's plugins, preferences, recovery files and log live."""

import os
from pathlib import Path

import platformdirs


def user_folder() -> Path:
    """The platform's data folder for this program, unless `FJSP_HOME` names another."""
    chosen = os.environ.get("FJSP_HOME")
    return Path(chosen) if chosen else platformdirs.user_data_path("fjsp-desktop", appauthor=False)
