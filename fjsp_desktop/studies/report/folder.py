"""Writing a study's output."""

import contextlib
from collections.abc import Iterator
from importlib.metadata import version
from pathlib import Path
from typing import Annotated, Any

import msgspec

from fjsp_desktop.files.atomic import replacing
from fjsp_desktop.studies.planning.shops import printable
from fjsp_desktop.studies.report import sheets
from fjsp_desktop.studies.report.contents import Report
from fjsp_desktop.studies.report.drawing import svg
from fjsp_desktop.studies.report.latex import latex
from fjsp_desktop.studies.report.page import page
from fjsp_desktop.studies.report.tables import Table
from fjsp_desktop.studies.store import MANIFEST, make_folder

PAGE = "report.html"
_OwnFile = Annotated[str, msgspec.Meta(pattern=r"^(tables/|figures/)?[\w-]+\.\w+$")]


class _Manifest(msgspec.Struct):
    """What was run, and the files that were written, so that the next report can replace them."""

    version: int
    files: list[_OwnFile]
    study: dict[str, Any] = {}


def write_report(report: Report, folder: Path) -> None:
    """Write runs.csv, the page, the tables and the figures, in place of any earlier ones."""
    texts = dict(_texts(report))
    for name in _earlier_files(folder) - texts.keys():
        with contextlib.suppress(OSError):
            (folder / name).unlink()
    manifest = msgspec.json.encode(_Manifest(1, list(texts), _facts(report)))
    for name, text in {MANIFEST: msgspec.json.format(manifest).decode(), **texts}.items():
        make_folder((folder / name).parent)
        write_text(text, folder / name)


def write_text(text: str, path: Path) -> None:
    """As UTF-8, whole or not at all."""
    with replacing(path) as file:
        file.write(text.encode(errors="replace"))


def _texts(report: Report) -> Iterator[tuple[str, str]]:
    yield "runs.csv", sheets.runs_csv(report.scores)
    yield PAGE, page(report)
    if report.ledger.failures:
        yield "failures.csv", sheets.failures_csv(report.ledger)
    yield "tables/summary.csv", sheets.summary_csv(report.findings)
    yield "tables/ranks.csv", sheets.ranks_csv(report.findings)
    if report.curves.means:
        yield "tables/curves.csv", sheets.curves_csv(report.curves)
    for name, exhibit in report.named_exhibits().items():
        if isinstance(exhibit, Table):
            yield f"tables/{name}.tex", latex(exhibit)
        else:
            yield f"figures/{name}.svg", svg(exhibit)


def _facts(report: Report) -> dict[str, Any]:
    study = report.study
    return {
        "title": study.title,
        "overview": report.overview,
        "cautions": report.cautions,
        "versions": {name: version(name) for name in ("fjsp-desktop", "numpy", "numba", "scipy")},
        "runs": study.plan.runs,
        "shops": {name: printable(file.absolute()) for name, file in study.files.items()},
        "made_up_rates": study.plan.made_up_rates,
        "solvers": list(study.contenders.values()),
    }


def _earlier_files(folder: Path) -> set[str]:
    try:
        return set(msgspec.json.decode((folder / MANIFEST).read_bytes(), type=_Manifest).files)
    except (OSError, ValueError, msgspec.DecodeError):
        return set()
