"""An export on a thread of its own."""

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import QObject, QThread

from fjsp_desktop.gui.export.options import Options
from fjsp_desktop.results import NamedSchedule


class _CalledOffError(Exception):
    pass


class ExportTask(QThread):
    """Once it has finished it has `written` or an `error`; neither, if it was interrupted."""

    def __init__(
        self, named: Sequence[NamedSchedule], path: Path, options: Options, parent: QObject
    ) -> None:
        super().__init__(parent)
        self._request = (named, path, options)
        self.share = 0.0
        self.written: Path | None = None
        self.error: Exception | None = None

    def run(self) -> None:
        try:
            from fjsp_desktop.gui.export.writing import write_export

            self.written = write_export(*self._request, self._report)
        except _CalledOffError:
            pass
        except Exception as error:
            self.error = error

    def _report(self, share: float) -> None:
        self.share = share
        if self.isInterruptionRequested():
            raise _CalledOffError
