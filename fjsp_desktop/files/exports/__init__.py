"""Handing schedules over as CSV files and workbooks."""

from fjsp_desktop.files.exports.naming import numbered
from fjsp_desktop.files.exports.run_folder import RUN_PROJECT, write_run
from fjsp_desktop.files.exports.tables import write_csv
from fjsp_desktop.files.exports.workbook import write_workbook

__all__ = ["RUN_PROJECT", "numbered", "write_csv", "write_run", "write_workbook"]
