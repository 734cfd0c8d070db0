"""The project file: a shop, its settings and its results in one versioned file."""

from fjsp_desktop.files.project.container import SUFFIX, load_project, save_project, write_project
from fjsp_desktop.files.project.document import Project

__all__ = ["SUFFIX", "Project", "load_project", "save_project", "write_project"]
