"""Schedules as a printable PDF: for each, its chart and then its work lists."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

import numpy as np
from PySide6.QtCore import QBuffer, QLocale, QMarginsF, QRectF
from PySide6.QtGui import QPageLayout, QPageSize, QPainter, QPdfWriter

from fjsp_desktop.gui.export.options import Options, Report, WorkLists
from fjsp_desktop.gui.export.sheet import HEADING_HEIGHT, board_of, key_height, paint_sheet, title
from fjsp_desktop.gui.export.work_lists import Page, WorkListPages
from fjsp_desktop.gui.gantt.canvas import RIGHT, Canvas
from fjsp_desktop.gui.gantt.geometry import Frame, margins
from fjsp_desktop.gui.gantt.style import Style
from fjsp_desktop.gui.gantt.view import Board, View
from fjsp_desktop.results import NamedSchedule

_MARGIN, _FOOT = 44, 22
_THINNEST_BAR, _LEGIBLE_BAR, _MOST_SLICES = 10, 30, 12
_FEWEST_BARS_IN_ROW = 15
_Country = QLocale.Country
_LETTER_LANDS = (_Country.UnitedStates, _Country.Canada, _Country.Mexico, _Country.Philippines)


def document(named: Sequence[NamedSchedule], options: Options, report: Report) -> bytes:
    """The contents of the PDF file."""
    buffer, style = QBuffer(), Style.on_paper()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    writer = _writer(buffer)
    writer.setTitle(
        title(board_of(named[0], options).scenes[0]) if len(named) == 1 else "Schedules"
    )
    sheet = QRectF(0, 0, writer.width(), writer.height()).adjusted(
        _MARGIN, _MARGIN, -_MARGIN, -_MARGIN - _FOOT
    )
    with QPainter(writer) as painter:
        for place, entry in enumerate(named):
            board = board_of(entry, options)
            pages = _pages(board, options, style, sheet)
            for number, page in enumerate(pages):
                report((place + number / len(pages)) / len(named))
                if place or number:
                    writer.newPage()
                page(canvas := Canvas(painter, style))
                _paint_foot(canvas, board, sheet, f"Page {number + 1} of {len(pages)}")
    return bytes(buffer.data().data())


def _writer(buffer: QBuffer) -> QPdfWriter:
    sizes = QPageSize.PageSizeId
    paper = QPageSize(sizes.Letter if QLocale().territory() in _LETTER_LANDS else sizes.A4)
    writer = QPdfWriter(buffer)
    writer.setCreator("FJSP Desktop")
    writer.setResolution(96)
    writer.setPageLayout(QPageLayout(paper, QPageLayout.Orientation.Landscape, QMarginsF()))
    return writer


def _pages(board: Board, options: Options, style: Style, sheet: QRectF) -> list[Page]:
    scene = board.scenes[0]
    room = sheet.adjusted(0, HEADING_HEIGHT, 0, -key_height(scene, style, sheet.width()))
    whole = Frame(board, View(critical=options.critical), style, room)
    frames = [frame for view in _slices(whole) for frame in _row_pages(whole, view)]
    pages: list[Page] = [partial(paint_sheet, frame=frame, sheet=sheet) for frame in frames]
    if options.work_lists == WorkLists.NONE:
        return pages
    own_pages = options.work_lists == WorkLists.OWN_PAGES
    return pages + WorkListPages(scene, style, sheet).pages(own_pages=own_pages)


def _slices(whole: Frame) -> Iterator[View]:
    """The whole plan; and where its bars are too thin for labels, its parts, enlarged."""
    yield whole.view
    pane, horizon = whole.panes[0], whole.board.horizon
    typical = float(np.median(pane.scene.schedule.durations)) * pane.zoom
    if 0 < typical < _THINNEST_BAR:
        bars = pane.scene.bars
        worth = int(np.bincount(bars.rows).max()) // _FEWEST_BARS_IN_ROW
        count = min(math.ceil(_LEGIBLE_BAR / typical), worth, _MOST_SLICES)
        for part in range(count if count > 1 else 0):
            start, end = horizon * part / count, horizon * (part + 1) / count
            if ((bars.ends >= start) & (bars.starts <= end)).any():
                yield replace(whole.view, window=(start, end), figures=False)


def _row_pages(whole: Frame, view: View) -> Iterator[Frame]:
    """Frames that each hold as many whole rows as a page takes."""
    count, height = whole.board.row_count, whole.row_height
    each = math.floor(whole.page / height)
    for first in range(0, count, each):
        rect = QRectF(whole.rect)
        rect.setHeight(margins(whole.style) + min(each, count - first) * height)
        yield Frame(whole.board, replace(view, scroll=first * height), whole.style, rect)


def _paint_foot(canvas: Canvas, board: Board, sheet: QRectF, page: str) -> None:
    style, scene = canvas.style, board.scenes[0]
    line = QRectF(sheet.left(), sheet.bottom() + 8, sheet.width(), _FOOT - 8)
    caveat = scene.shop.carbon_caveat
    canvas.use(style.small)
    note = f"Carbon from {caveat}  ·  {page}" if caveat else page
    taken = canvas.text(line, note, style.muted, RIGHT)
    canvas.text(line.adjusted(0, 0, -taken - 2 * style.em, 0), title(scene), style.muted)
