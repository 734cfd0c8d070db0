"""Shops as tables, workbooks and FJSPLIB files."""

from fjsp_desktop.files.shops.options import AmbiguityError, Reading, ReadOptions
from fjsp_desktop.files.shops.reading import SUFFIXES, read_downtime, read_pasted, read_shop

__all__ = [
    "SUFFIXES",
    "AmbiguityError",
    "ReadOptions",
    "Reading",
    "read_downtime",
    "read_pasted",
    "read_shop",
]
