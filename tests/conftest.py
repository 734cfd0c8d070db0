import os

import pytest
from hypothesis import settings

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
settings.register_profile("quick", max_examples=50, deadline=None, derandomize=True, database=None)
settings.load_profile("quick")


@pytest.fixture(autouse=True)
def home(tmp_path_factory, monkeypatch):
    """Keep every test away from the user's own plugins, preferences and recovery files."""
    folder = tmp_path_factory.mktemp("home")
    monkeypatch.setenv("FJSP_HOME", str(folder))
    return folder
