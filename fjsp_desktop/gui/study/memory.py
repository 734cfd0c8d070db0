"""The studies that were run last, remembered from one start to the next."""

from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QSettings

from fjsp_desktop.files.folders import user_folder

_VERSION = 1
_MOST_RECENT = 6


class Recent(NamedTuple):
    """A folder, and the title of the plan that was run there last."""

    title: str
    folder: Path


def recent_studies() -> list[Recent]:
    """The newest first. What makes no sense is passed over."""
    settings, found = _settings(), []
    for number in range(1, _MOST_RECENT + 1):
        title, folder = (settings.value(f"recent-{number}/{key}") for key in Recent._fields)
        if isinstance(title, str) and isinstance(folder, str) and folder:
            found.append(Recent(title, Path(folder)))
    return found


def remember_study(study: Recent) -> None:
    """Put a study at the head of the recent ones."""
    others = [each for each in recent_studies() if each.folder != study.folder]
    settings = _settings()
    settings.clear()
    settings.setValue("version", _VERSION)
    for number, (title, folder) in enumerate([study, *others][:_MOST_RECENT], 1):
        settings.setValue(f"recent-{number}/title", title)
        settings.setValue(f"recent-{number}/folder", str(folder))
    settings.sync()


def _settings() -> QSettings:
    return QSettings(str(user_folder() / "studies.ini"), QSettings.Format.IniFormat)
