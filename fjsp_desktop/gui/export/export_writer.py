"""Writing an export, whole or not at all. None of it needs the window's thread."""

import shutil
from collections.abc import Sequence
from itertools import count
from pathlib import Path

from fjsp_desktop.files.atomic import replacing
from fjsp_desktop.files.exports import write_csv, write_workbook
from fjsp_desktop.files.folders import file_name
from fjsp_desktop.gui.export.chart_images import image_bytes
from fjsp_desktop.gui.export.export_options import (
    ExportFormat,
    ExportOptions,
    ProgressCallback,
)
from fjsp_desktop.gui.export.pdf_document import pdf_bytes
from fjsp_desktop.model import InputError
from fjsp_desktop.results import NamedSchedule
from fjsp_desktop.results.answers.work_lists import WorkSelection


def write_export(
    named: Sequence[NamedSchedule],
    path: Path,
    options: ExportOptions,
    report: ProgressCallback = lambda _: None,
) -> Path:
    """Write to `path`, and give what was written.

    Several pictures go into a new folder, of that name or the next free one.
    """
    part = WorkSelection(options.machine, options.period)
    if options.format == ExportFormat.CSV:
        separator, decimal = options.separator, options.decimal
        write_csv(
            named,
            path,
            separator=separator,
            decimal=decimal,
            bom=True,
            for_excel=True,
            part=part,
            report=report,
        )
    elif options.format == ExportFormat.WORKBOOK:
        write_workbook(named, path, part=part, against=options.against, report=report)
    elif options.format.is_picture and len(named) > 1:
        return _write_pictures(named, path, options, report)
    else:
        with replacing(path) as file:
            is_pdf = options.format == ExportFormat.PDF
            file.write(
                pdf_bytes(named, options, report) if is_pdf else image_bytes(named[0], options)
            )
            report(1.0)
    return path


def _write_pictures(
    named: Sequence[NamedSchedule], wish: Path, options: ExportOptions, report: ProgressCallback
) -> Path:
    folder = _new_folder(wish)
    try:
        for number, entry in enumerate(named, 1):
            stem = f"{number:0{len(str(len(named)))}}"
            if entry.name != str(number):
                stem += f" {file_name(entry.name)}"
            with replacing(folder / f"{stem}.{options.format}") as file:
                file.write(image_bytes(entry, options))
            report(number / len(named))
    except BaseException:
        shutil.rmtree(folder, ignore_errors=True)
        raise
    return folder


def _new_folder(wish: Path) -> Path:
    folder, numbers = wish, count(2)
    while True:
        try:
            folder.mkdir()
        except FileExistsError:
            folder = wish.with_name(f"{wish.name} ({next(numbers)})")
        except OSError as error:
            raise InputError(f"{folder}: the folder cannot be made: {error.strerror}") from error
        else:
            return folder
