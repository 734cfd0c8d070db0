"""The user's own folder, making and testing folders, and naming files."""

import os
import re
import secrets
from pathlib import Path

import platformdirs

_NOT_IN_FILE_NAMES = re.compile(r'[<>:"/\\|?*\s\x00-\x1f\x7f]+')
_LONGEST_FILE_NAME = 60


def user_folder() -> Path:
    """Where plugins, preferences, recovery files and the log live. `FJSP_HOME` overrides it."""
    chosen = os.environ.get("FJSP_HOME")
    return Path(chosen) if chosen else platformdirs.user_data_path("fjsp-desktop", appauthor=False)


def make_folder(folder: Path) -> None:
    """Make a folder unless it exists. Raises `InputError`."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise _unusable(folder, error) from None


def new_folder(parent: Path, prefix: str) -> Path:
    """Make a private folder with a random name. Raises `OSError`.

    `tempfile` is avoided: on Windows it may retry a denied write almost for ever.
    """
    folder = parent / f"{prefix}{secrets.token_hex(6)}"
    folder.mkdir(mode=0o700)
    return folder


def require_writable(folder: Path) -> None:
    """Raise `InputError` unless files can be written to a folder, which need not exist yet."""
    try:
        existing = next(filter(Path.exists, (folder, *folder.absolute().parents)), folder)
        probe = existing / f".{secrets.token_hex(6)}.part"
        probe.touch(exist_ok=False)
        probe.unlink()
    except OSError as error:
        raise _unusable(folder, error) from None


def file_name(wish: str, kind: str = "Schedule") -> str:
    """The nearest name that every system allows, without a suffix."""
    name = _NOT_IN_FILE_NAMES.sub(" ", wish).strip(" .")[:_LONGEST_FILE_NAME].rstrip(" .")
    is_device = re.match(r"(con|prn|aux|nul|com\d|lpt\d)(\.|$)", name, re.IGNORECASE)
    return f"{kind} {name}".strip() if is_device or not name else name


def _unusable(folder: Path, error: OSError) -> Exception:
    from fjsp_desktop.model import InputError  # The log must be found even if NumPy fails to load.

    return InputError(f"{folder}: it cannot be used as a folder: {error.strerror}")
