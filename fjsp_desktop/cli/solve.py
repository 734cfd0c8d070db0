"""`fjsp solve`."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Annotated

import typer

from fjsp_desktop import plugin_host, solver
from fjsp_desktop.app.rule_planner import RulePlanner
from fjsp_desktop.cli.messages import warn
from fjsp_desktop.cli.options import option
from fjsp_desktop.cli.plugins import PluginsFlag
from fjsp_desktop.cli.progress_bar import on_interrupt, progress_bar
from fjsp_desktop.cli.read_flags import ReadFlags, with_flags, with_read_flags
from fjsp_desktop.cli.run_summary import summary
from fjsp_desktop.files.exports import write_run
from fjsp_desktop.files.folders import require_writable
from fjsp_desktop.model import FjspError, InputError, PluginError, Shop, Standby, find_problems
from fjsp_desktop.results import Decoder, Ending, Front, Progress, Result, Settings
from fjsp_desktop.results.rule_gains import against, gains
from fjsp_desktop.timing import Schedule
from fjsp_desktop.timing.conflicts import long_work_warnings

_USUAL = Settings()


OutFlag = Annotated[Path, option("DIR", "The folder for front.csv, schedules.csv and run.json.")]


@dataclass(frozen=True)
class SearchFlags:
    """The flags of every command that searches."""

    algorithm: Annotated[str, option("NAME", "See `fjsp plugins`.")] = _USUAL.algorithm
    crossover: Annotated[
        list[str] | None, option("NAME", "Repeat it for an algorithm that takes several.")
    ] = None
    mutation: Annotated[str, option("NAME", "See `fjsp plugins`.")] = _USUAL.mutation
    objective: Annotated[
        list[str] | None, option("NAME", "One more objective, such as max_load. It may repeat.")
    ] = None
    rule: Annotated[
        list[str] | None, option("NAME", "Use only this dispatching rule. It may repeat.")
    ] = None
    against: Annotated[
        str | None, option("RULE", "The dispatching rule to compare with; edd unless given.")
    ] = None
    limit: Annotated[
        list[str] | None, option("OBJECTIVE=VALUE", "Search below this value. It may repeat.")
    ] = None
    population: Annotated[int | None, option("N", "The population size.")] = None
    generations: Annotated[int | None, option("N", "With a seed, it repeats exactly.")] = None
    time_limit: Annotated[float | None, option("SECONDS", "Search for this long.")] = None
    seed: Annotated[int, option("N", "The seed of all random choices.")] = _USUAL.seed
    threads: Annotated[int | None, option("N", "All cores, unless given.")] = None
    standby: Annotated[Standby | None, option(None, "When a machine counts as on.")] = None
    decoder: Annotated[Decoder, option(None, "Whether idle gaps are filled.")] = _USUAL.decoder
    crossover_probability: Annotated[float, option("P", "The share of pairs that are crossed.")] = (
        _USUAL.crossover_probability
    )
    mutation_probability: Annotated[float, option("P", "The mutation's probability.")] = (
        _USUAL.mutation_probability
    )
    parameter: Annotated[
        list[str] | None,
        option("COMPONENT.NAME=VALUE", "A parameter that `fjsp plugins` lists.", "--set"),
    ] = None
    plugins: PluginsFlag = None

    @property
    def settings(self) -> Settings:
        """The settings that the flags stand for."""
        return Settings(
            algorithm=self.algorithm,
            crossovers=tuple(self.crossover or ()),
            mutation=self.mutation,
            objectives=tuple(self.objective or ()),
            decoder=self.decoder,
            population=self.population,
            generations=self.generations,
            time_limit=self.time_limit,
            crossover_probability=self.crossover_probability,
            mutation_probability=self.mutation_probability,
            seed=self.seed,
            threads=self.threads,
            parameters=_parameters(self.parameter or ()),
            limits=dict(map(_limit, self.limit or ())),
            rules=tuple(self.rule or ()),
        )

    def load_plugins(self) -> plugin_host.Registry:
        """The plugins, among which must be all that the flags name. Warns of broken ones."""
        settings, registry = self.settings, plugin_host.Registry.load(self.plugins)
        for entry in registry.broken:
            warn(f"the plugin {entry.name} is broken: {entry.fault}")
        plugin_host.require_used(registry, settings)
        if self.against:
            registry.find(plugin_host.Kind.RULE, self.against)
        return registry

    def applied(self, shop: Shop, source: Path) -> Shop:
        """The shop under the standby window that is asked for. Refuses an unfinished one."""
        for problem in find_problems(shop):
            raise InputError(f"{source}: {problem}")
        for warning in long_work_warnings(shop):
            warn(f"{source}: {warning}")
        return replace(shop, standby=self.standby) if self.standby else shop


@with_read_flags
@with_flags("search", SearchFlags)
def solve(
    shop: Annotated[Path, typer.Argument(metavar="SHOP", help="A table, FJSPLIB or project file.")],
    out: OutFlag,
    *,
    search: SearchFlags,
    reading: ReadFlags,
) -> None:
    """Read a shop, search and write the run's folder."""
    registry = search.load_plugins()
    solved = search.applied(reading.load(shop), shop)
    run_into(out, solved, search.settings, registry, rule=search.against or "")
    if solved.has_due_dates and "tardiness" not in search.settings.objectives:
        print("The due dates were not planned for. --objective tardiness does that.")


def _limit(text: str) -> tuple[str, float]:
    name, _, value = text.partition("=")
    try:
        return name, float(value)
    except ValueError:
        raise InputError(f"--limit {text}: write it like makespan=480") from None


def _parameters(assignments: Sequence[str]) -> dict[str, str]:
    for text in assignments:
        if "=" not in text:
            raise InputError(f"--set {text}: write it like nsga3-coe.interval=30")
    return dict(text.split("=", 1) for text in assignments)


def run_into(
    out: Path,
    shop: Shop,
    settings: Settings,
    registry: plugin_host.Registry,
    start_from: Front | None = None,
    rule: str = "",
    old_plan: Schedule | None = None,
) -> Result:
    """Search with a progress bar, write the run's folder and print its summary.

    `rule` names the dispatching rule to compare with, unless it is the usual one. A replan
    gives its `old_plan`.
    """
    require_writable(out)
    stop, failures, is_extended = solver.Stop(), list[PluginError](), False

    def report(progress: Progress) -> None:
        nonlocal is_extended
        is_extended = progress.is_extended
        show(progress.fraction, _state(progress))

    with on_interrupt(stop.request):
        with progress_bar() as show:
            result = solver.run(
                shop,
                settings,
                registry,
                stop=stop,
                start_from=start_from,
                report=report,
                on_failure=failures.append,
            )
        _hand_over(result, out, rule, old_plan)
    if is_extended:
        print("The search took longer because it was still improving. --time-limit sets its time.")
    if failures:
        raise failures[0]
    if not result.front:
        raise FjspError("stopped before the first schedule, so nothing was written")
    if result.ending != Ending.STOPPED:
        _print_gains(result.recommended, RulePlanner(registry, rule, settings.parameters))
    return result


def _hand_over(result: Result, out: Path, rule: str, old_plan: Schedule | None) -> None:
    if result.front:
        write_run(result, out, rule, old_plan)
        if result.ending in (Ending.STOPPED, Ending.FAILED):
            warn(f"the run ended early; {out} holds the best front so far")
        print(summary(result, out))


def _print_gains(recommended: Schedule, planner: RulePlanner) -> None:
    """The run is written by now, so a rule that gives no plan costs only this line."""
    try:
        found = gains(recommended, planner.plan(recommended.shop))
    except FjspError as error:
        warn(f"there is no comparison with a dispatching rule: {error}")
    else:
        print(f"{against(found.rule)}, the recommended schedule: {found.text}.")


def _state(progress: Progress) -> str:
    if not progress.history:
        return "preparing the solver, which is slow only the first time"
    newest = progress.history[-1]
    fastest = f"{newest.points[:, 0].min():g} {progress.axes[0].unit}"
    state = f"generation {newest.generation}, {len(newest.points)} schedules, fastest {fastest}"
    return state + "; still improving, for up to a minute" * progress.is_extended
