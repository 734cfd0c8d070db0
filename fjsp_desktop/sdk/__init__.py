"""All that a plugin imports. docs/sdk.md is its reference."""

from fjsp_desktop.jit.kernels import inline, kernel
from fjsp_desktop.jit.records import Index, Records, record, records
from fjsp_desktop.jit.signatures import (
    Flags,
    FlagTable,
    Indices,
    Ints,
    IntTable,
    Out,
    Reals,
    RealTable,
)
from fjsp_desktop.model import InputError, Shop
from fjsp_desktop.results.dominance import coverage, non_dominated, pareto_ranks, scaled
from fjsp_desktop.sdk.components import (
    Algorithm,
    Candidate,
    Crossover,
    Metric,
    Mutation,
    Objective,
    Rule,
)
from fjsp_desktop.sdk.genes import Chromosome, Chromosomes, Population
from fjsp_desktop.sdk.hooks import hookimpl
from fjsp_desktop.sdk.parameters import Parameter
from fjsp_desktop.sdk.search import Search
from fjsp_desktop.timing import Schedule
from fjsp_desktop.timing.arrays import ShopArrays
from fjsp_desktop.timing.bounds import machine_prices, makespan_bound, work_after
from fjsp_desktop.timing.calendars import (
    NEVER,
    Calendars,
    block_slot,
    closed_time,
    earliest_slot,
    latest_slot,
    open_stretch,
    open_time_before,
)
from fjsp_desktop.timing.decoder import Timetables, energy_costs, setup_times
from fjsp_desktop.timing.energy import standby_bill, switched_on, work_bill
from fjsp_desktop.timing.moved import moved_operations
from fjsp_desktop.timing.rules import ORDER_GAP
from fjsp_desktop.timing.sequences import assemblies_last_first, time_order
from fjsp_desktop.timing.series import SeriesArrays
from fjsp_desktop.timing.setups import Setups, setup_time
from fjsp_desktop.timing.shop_floor import Preferences, needed_by, run_floor

__all__ = [
    "NEVER",
    "ORDER_GAP",
    "Algorithm",
    "Calendars",
    "Candidate",
    "Chromosome",
    "Chromosomes",
    "Crossover",
    "FlagTable",
    "Flags",
    "Index",
    "Indices",
    "InputError",
    "IntTable",
    "Ints",
    "Metric",
    "Mutation",
    "Objective",
    "Out",
    "Parameter",
    "Population",
    "Preferences",
    "RealTable",
    "Reals",
    "Records",
    "Rule",
    "Schedule",
    "Search",
    "SeriesArrays",
    "Setups",
    "Shop",
    "ShopArrays",
    "Timetables",
    "assemblies_last_first",
    "block_slot",
    "closed_time",
    "coverage",
    "earliest_slot",
    "energy_costs",
    "hookimpl",
    "inline",
    "kernel",
    "latest_slot",
    "machine_prices",
    "makespan_bound",
    "moved_operations",
    "needed_by",
    "non_dominated",
    "open_stretch",
    "open_time_before",
    "pareto_ranks",
    "record",
    "records",
    "run_floor",
    "scaled",
    "setup_time",
    "setup_times",
    "standby_bill",
    "switched_on",
    "time_order",
    "work_after",
    "work_bill",
]
