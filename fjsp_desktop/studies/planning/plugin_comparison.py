"""The plan that compares one component with the built-ins of its kind."""

import os
import re
from itertools import chain, count
from pathlib import Path
from typing import Any

from msgspec.structs import replace

from fjsp_desktop.files.folders import user_folder
from fjsp_desktop.plugin_host import Entry, Kind, Registry, State
from fjsp_desktop.results import Settings
from fjsp_desktop.results.axes import TARDINESS
from fjsp_desktop.solver.dispatching import DISPATCH
from fjsp_desktop.studies.planning.study_plan import Plan, Solver
from fjsp_desktop.timing.schedule import CORE_OBJECTIVES

_POPULATION, _GENERATIONS, _SECONDS = 100, 100, 1.0
_LONG_GENERATIONS = 10
"""For an algorithm that runs by the clock, such as memetic, whose generations are much work."""


def can_compare(entry: Entry) -> bool:
    """Whether the entry is an enabled algorithm, crossover, mutation or rule."""
    kinds = (Kind.ALGORITHM, Kind.CROSSOVER, Kind.MUTATION, Kind.RULE)
    return entry.kind in kinds and entry.state == State.ENABLED


def comparison_folder(entry: Entry) -> Path:
    """A folder that does not exist yet, so that a comparison replaces no study's report."""
    name = re.sub(r"\W+", "-", f"{entry.kind} {entry.name}")[:80]
    names = chain([name], (f"{name}-{number}" for number in count(2)))
    folders = (user_folder().absolute() / "comparisons" / each for each in names)
    return next(folder for folder in folders if not os.path.lexists(folder))


def against_built_ins(entry: Entry, registry: Registry, chosen: Settings) -> Plan:
    """A plan without shops, in which all else is as in the settings that the user has chosen.

    Operators get equal generations. Algorithms get equal time, each with its own crossovers.
    A rule runs the shop alone, once, and is judged by tardiness if that is chosen, or by makespan.
    """
    usable = (e for e in registry.entries if e.kind == entry.kind and e.state == State.ENABLED)
    names = dict.fromkeys([entry.name, *(other.name for other in usable if other.built_in)])
    plan = Plan(
        title=f"{entry.name} against the built-in {entry.kind}s",
        population=chosen.population or _POPULATION,
        objectives=chosen.objectives,
        solvers=tuple(Solver(name=name, **_choice(entry.kind, name)) for name in names),
        **_changed_settings(chosen, entry.kind),
    )
    components = {*names, *chosen.objectives, *[chosen.mutation] * (entry.kind != Kind.MUTATION)}
    if entry.kind == Kind.ALGORITHM:
        plan = replace(plan, time_limit=_SECONDS)
    elif entry.kind == Kind.RULE:
        figures = sorted((*CORE_OBJECTIVES, *chosen.objectives), key=lambda n: n != TARDINESS)
        plan = replace(
            plan, algorithm=DISPATCH, runs=1, population=None, metrics=tuple(figures), curves=()
        )
    else:
        # Dispatching calls no operator, so they are compared in the default solver.
        name = Settings.algorithm if chosen.algorithm == DISPATCH else chosen.algorithm
        algorithm = registry.components(Kind.ALGORITHM).get(name)
        plan = replace(
            plan,
            title=f"{plan.title}, in {name}",
            algorithm=name,
            generations=_LONG_GENERATIONS if algorithm and algorithm.seconds else _GENERATIONS,
        )
        components.add(name)
        if algorithm and algorithm.uses_rules:
            plan = replace(plan, rule=chosen.rules or None)
            components.update(chosen.rules or registry.components(Kind.RULE))
        if entry.kind == Kind.MUTATION and algorithm:
            plan = replace(plan, crossover=chosen.crossovers or None)
            components.update(chosen.crossovers or algorithm.crossovers)
    used = (e for e in registry.entries if e.name in components)
    known = {f"{e.name}.{own.name}" for e in used if e.component for own in e.component.parameters}
    return replace(plan, parameters={k: v for k, v in chosen.parameters.items() if k in known})


def _choice(kind: Kind | None, name: str) -> dict[str, Any]:
    return {str(kind): name}


def _changed_settings(chosen: Settings, compared: Kind | None) -> dict[str, Any]:
    keys = {"mutation", "decoder", "crossover_probability", "mutation_probability"} - {compared}
    return {k: v for k in keys if (v := getattr(chosen, k)) != getattr(Settings(), k)}
