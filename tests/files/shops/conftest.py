import pytest

from fjsp_desktop.files.shops import ReadOptions, read_shop


@pytest.fixture
def read(tmp_path):
    """Read text or bytes as a file of that name, under options."""

    def read(content, name="shop.csv", **options):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_shop(path, ReadOptions(**options))

    return read
