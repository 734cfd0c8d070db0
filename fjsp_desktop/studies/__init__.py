"""Shops × solvers × seeds: plans, their runs, and the report.

A `Plan` is laid out as a `Study`. A `Conductor` makes the runs that its store lacks and gives a
`Ledger`, of which a `Report` is made.
"""

from fjsp_desktop.studies.planning.plan import Plan, Recipe, Solver
from fjsp_desktop.studies.planning.plan_file import read_plan, write_plan
from fjsp_desktop.studies.planning.ready import ready_plans
from fjsp_desktop.studies.planning.study import Study, lay_out
from fjsp_desktop.studies.report.contents import Report
from fjsp_desktop.studies.report.folder import PAGE, write_report
from fjsp_desktop.studies.running.conducting import Conductor
from fjsp_desktop.studies.running.ledger import Ledger, Tally

__all__ = [
    "PAGE",
    "Conductor",
    "Ledger",
    "Plan",
    "Recipe",
    "Report",
    "Solver",
    "Study",
    "Tally",
    "lay_out",
    "read_plan",
    "ready_plans",
    "write_plan",
    "write_report",
]
