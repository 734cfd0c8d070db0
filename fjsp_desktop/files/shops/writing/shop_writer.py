"""Writing a shop in the layout that is asked for."""

import io
from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import datetime
from enum import StrEnum
from functools import cache
from pathlib import Path
from zipfile import ZipFile

import numpy as np

from fjsp_desktop.files.atomic import replacing
from fjsp_desktop.files.formulas import guard
from fjsp_desktop.files.shops import limits
from fjsp_desktop.files.shops.fjsplib import fjsplib_text
from fjsp_desktop.files.shops.read_options import ReadOptions
from fjsp_desktop.files.shops.shop_reader import errors_naming, parse_file
from fjsp_desktop.files.shops.writing.long_writer import long_tables
from fjsp_desktop.files.shops.writing.losses import losses
from fjsp_desktop.files.shops.writing.output_tables import OutputCell, OutputTable, as_text
from fjsp_desktop.files.shops.writing.wide_writer import wide_tables
from fjsp_desktop.files.shops.writing.xlsx_writer import template_bytes, workbook_bytes
from fjsp_desktop.model import InputError, Shop, find_problems


class Layout(StrEnum):
    """How a file arranges a shop."""

    LONG = "long"
    WIDE = "wide"
    FJSPLIB = "fjsplib"


LAYOUTS = {
    ".csv": (Layout.LONG, Layout.WIDE),
    ".tsv": (Layout.LONG, Layout.WIDE),
    ".xlsx": (Layout.WIDE, Layout.LONG),
    ".fjs": (Layout.FJSPLIB,),
    ".txt": (Layout.FJSPLIB,),
}
"""The layouts that each kind of file can have, the usual one first."""
_SAMPLE_ENTRIES = 5_000


def choose_layout(path: Path, layout: str | None = None) -> Layout:
    """The layout that is asked for, or the usual one, if the file's extension allows it."""
    if (allowed := LAYOUTS.get(suffix := path.suffix.lower())) is None:
        raise InputError(f"{path}: its name must end in one of {', '.join(LAYOUTS)}")
    if layout is not None and layout not in allowed:
        raise InputError(f"{path}: a {suffix} file is {' or '.join(allowed)}, not {layout}")
    return Layout(layout or allowed[0])


def write_shop(
    shop: Shop,
    path: Path,
    layout: str | None = None,
    *,
    bom: bool = False,
    on_too_large: Callable[[str], object] | None = None,
) -> list[str]:
    """Write the file whole or not at all, and say what will differ when it is opened again.

    `bom` begins a table that is not plain ASCII with the mark by which Excel knows UTF-8.
    `on_too_large` is told, before anything is written, why the file will not open again. It may
    raise, to write nothing.
    """
    chosen = choose_layout(path, layout)
    with errors_naming(path):
        excess = _excess(shop, chosen, path.suffix.lower())
    if excess and on_too_large:
        on_too_large(excess)
    with errors_naming(path):
        data = shop_bytes(shop, chosen, path.suffix.lower(), bom)
    with replacing(path) as file:
        file.write(data)
    if excess:
        return [] if on_too_large else [excess]
    try:
        back = parse_file(data, path).read(ReadOptions(cannot_run=(), unfinished=True)).shop
    except InputError as error:
        return [f"it was written, but will not open again as it is: {error}"]
    name = "FJSPLIB" if chosen == Layout.FJSPLIB else chosen.value
    return [f"the {name} layout cannot hold {what}" for what in losses(shop, back)]


def write_template(path: Path) -> None:
    """Write a blank workbook to fill in."""
    with replacing(path) as file:
        file.write(template_bytes())


def shop_bytes(
    shop: Shop, layout: Layout, suffix: str, bom: bool = False, decimal: str = "."
) -> bytes:
    """The content of a file with that extension."""
    if not shop.operations or not shop.machines:
        raise InputError("the shop has no operations to write")
    started = replace(shop, start=shop.start or datetime.min)  # Dates can wait for their start.
    if layout != Layout.WIDE and (problem := next(find_problems(started), None)):
        raise InputError(f"only the wide layout holds an unfinished shop. {problem}")
    if layout == Layout.FJSPLIB:
        return fjsplib_text(shop).encode()
    is_long = layout == Layout.LONG
    tables = long_tables(shop, has_sheets=suffix == ".xlsx") if is_long else wide_tables(shop)
    if suffix == ".xlsx":
        return workbook_bytes(tables)
    text = _delimited(tables, "\t" if suffix == ".tsv" else ",", decimal)
    return text.encode("utf-8-sig" if bom and not text.isascii() else "utf-8", "replace")


def _excess(shop: Shop, layout: Layout, suffix: str) -> str:
    """Which limit of the readers the file will pass, as a small part of the shop shows."""
    try:
        limits.check_count(len(shop.operations), limits.MOST_OPERATIONS, "operations")
        limits.check_count(len(shop.machines), limits.MOST_MACHINES, "machines")
        if (entries := _entries(shop)) > 10 * _SAMPLE_ENTRIES:
            _check_sample(shop, entries, layout, suffix)
    except limits.LimitError as error:
        return f"it will be too large to open again: {error}"
    return ""


def _entries(shop: Shop) -> int:
    return int(np.count_nonzero(~np.isnan(shop.times)))


def _check_sample(shop: Shop, entries: int, layout: Layout, suffix: str) -> None:
    count = max(_SAMPLE_ENTRIES * len(shop.operations) // entries, 1)
    jobs = shop.jobs[:: max(len(shop.jobs) // count, len(shop.operations) // count, 1)]
    some = (replace(job, operations=job.operations[:count], after=()) for job in jobs)
    sample = replace(shop, jobs=tuple(some), changeovers=())
    data, scale = shop_bytes(sample, layout, suffix), entries / max(_entries(sample), 1)
    limits.check_bytes(round(len(data) * scale), limits.MOST_BYTES, "it takes about")
    if suffix == ".xlsx":
        size = sum(part.file_size for part in ZipFile(io.BytesIO(data)).infolist())
        limits.check_bytes(round(size * scale), limits.MOST_UNPACKED_BYTES, "it unpacks to about")
    elif layout != Layout.FJSPLIB:
        cells = round(data.count(b"\t" if suffix == ".tsv" else b",") * scale)
        limits.check_count(cells, limits.MOST_TEXT_CELLS, "cells, roughly")


def _delimited(tables: Sequence[OutputTable], separator: str, decimal: str) -> str:
    """Each table after the first follows an empty line and its title."""

    @cache
    def spelled(cell: OutputCell) -> str:
        if not isinstance(cell, str):
            return as_text(cell).replace(".", decimal)
        text = guard(cell)
        return _quoted(text) if any(mark in text for mark in ',;\t|"\r\n') else text

    text = io.StringIO()
    for index, table in enumerate(tables):
        text.write(f"\n{table.title}\n" if index else "")
        for row in (table.header, *table.rows):
            text.write(separator.join(map(spelled, row)) + "\n")
    return text.getvalue()


def _quoted(text: str) -> str:
    """Any separator is quoted, or a spreadsheet that expects it would find a formula after it."""
    return '"' + text.replace('"', '""') + '"'
