"""The settings of the next run, and the plugins' components that they can name."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from fjsp_desktop.app.events import Event
from fjsp_desktop.model import InputError, Shop
from fjsp_desktop.results import ParameterValue, Settings
from fjsp_desktop.results.axes import COST, TARDINESS
from fjsp_desktop.results.plan_changes import replan_settings

if TYPE_CHECKING:
    from fjsp_desktop.plugin_host import Registry
    from fjsp_desktop.sdk import Algorithm, Parameter

_DISPATCH = "dispatch"


class SolverSettings:
    """`changed` follows every change; `reshaped` only those that call for other controls."""

    def __init__(self) -> None:
        self.changed, self.reshaped = Event(), Event()
        self.settings = Settings()
        self.metric = ""
        self.registry: Registry | None = None
        self._called_for: tuple[str, ...] = ()

    def load(self, settings: Settings, shop: Shop) -> None:
        """Take the settings of another project, as they are."""
        self._called_for = _called_for(shop)
        self.set_settings(settings)

    def set_settings(self, settings: Settings) -> None:
        """Replace all of the settings."""
        self.settings = settings
        self._reshape()

    def set_registry(self, registry: "Registry") -> None:
        """Offer other components."""
        self.registry = registry
        self._reshape()

    def follow_shop(self, shop: Shop) -> None:
        """Turn tardiness on and off with the shop's due times, and cost with its price."""
        now = _called_for(shop)
        if changed := set(now) ^ set(self._called_for):
            self._called_for = now
            self.set_settings(self._with_objectives(self.settings, now, changed))

    def suited_to(self, shop: Shop) -> Settings:
        """The settings, with tardiness just if the shop has a due time, and cost a price."""
        return self._with_objectives(self.settings, _called_for(shop))

    def restore_defaults(self) -> None:
        """Go back to the settings that the shop would start with."""
        self.set_settings(self._with_objectives(Settings(), self._called_for))

    def change(self, **fields: Any) -> None:
        """Change some of the settings."""
        self.settings = replace(self.settings, **fields)
        self.changed.emit()

    def choose_algorithm(self, name: str) -> None:
        """Each algorithm starts with its own crossovers, and with all of the rules."""
        self.set_settings(replace(self.settings, algorithm=name, crossovers=(), rules=()))

    def choose_metric(self, name: str) -> None:
        """Name the metric of the convergence curve, whose parameters the form then shows."""
        self.metric = name
        self.changed.emit()

    def set_parameter(self, key: str, value: ParameterValue) -> None:
        """Change a parameter, whose key is `component.parameter`."""
        self.change(parameters={**self.settings.parameters, key: value})

    def value_of(self, key: str, parameter: "Parameter") -> ParameterValue:
        """A parameter's value. One that its plugin no longer accepts goes back to the default."""
        try:
            return parameter.parse(self.settings.parameters.get(key, parameter.default))
        except InputError:
            self.set_parameter(key, parameter.default)
            return parameter.default

    def components(self, kind: str) -> dict[str, Any]:
        """The enabled components of a kind; none while the plugins are loading."""
        if self.registry is None:
            return {}
        from fjsp_desktop.plugin_host import Kind

        return self.registry.components(Kind(kind))

    @property
    def algorithm(self) -> "Algorithm | None":
        """The chosen algorithm, if a plugin offers it."""
        return self.components("algorithm").get(self.settings.algorithm)

    @property
    def crossovers(self) -> tuple[str, ...]:
        """The chosen crossovers, or else the algorithm's own."""
        return self.settings.crossovers or (self.algorithm.crossovers if self.algorithm else ())

    @property
    def rules(self) -> tuple[str, ...]:
        """The dispatching rules that a run would use."""
        if not (self.algorithm and self.algorithm.uses_rules):
            return ()
        return self.settings.rules or tuple(self.components("rule"))

    def choose_rules(self, names: Sequence[str]) -> None:
        """Use only some rules. If that is all of them, a rule that is added later takes part."""
        self.change(rules=() if set(names) == set(self.components("rule")) else tuple(names))

    @property
    def only_dispatches(self) -> bool:
        """Whether the algorithm runs the rules alone, so that no setting of a search matters."""
        return self.settings.algorithm == _DISPATCH

    @property
    def named(self) -> list[tuple[str, str]]:
        """The kind and name of each component that a run would use."""
        return [
            ("algorithm", self.settings.algorithm),
            *(("crossover", name) for name in self.crossovers),
            ("mutation", self.settings.mutation),
            *(("objective", name) for name in self.settings.objectives),
            *(("rule", name) for name in self.rules),
        ]

    @property
    def missing(self) -> list[str]:
        """The components that a run would use and no enabled plugin offers."""
        named = self.named if self.registry else []
        return [f"the {kind} {name}" for kind, name in named if name not in self.components(kind)]

    @property
    def limit_in_words(self) -> str:
        """When a run will end."""
        if self.only_dispatches:
            return "Makes one schedule by each rule, with no search."
        settings, algorithm = self.settings, self.algorithm
        seconds, count, early = settings.time_limit, settings.generations, settings.stop_early
        if seconds is None and count is None:
            if algorithm is None:
                return "Loading the algorithms…" if self.registry is None else ""
            seconds, count = algorithm.seconds, algorithm.generations
            early = early or seconds is not None
        limits = [] if seconds is None else [f"{seconds:g} s"]
        limits += [] if count is None else [f"{count:,} generation{'s' * (count != 1)}"]
        text = f"Stops after {' or '.join(limits)}{', or sooner once nothing improves' * early}."
        return text + " A large shop may take a minute." * settings.may_go_on

    def for_shop(self, settings: Settings, shop: Shop) -> Settings:
        """With the objectives of a replan that are on offer, if the shop has an old plan."""
        if not any(operation.planned for operation in shop.operations):
            return settings
        usable = {*settings.objectives, *self.components("objective")}
        objectives = replan_settings(settings, shop).objectives
        return replace(settings, objectives=tuple(name for name in objectives if name in usable))

    @property
    def is_experiment(self) -> bool:
        """Whether a run would search with another algorithm than usual, or a user's operator."""
        entries = self.registry.entries if self.registry else ()
        outside = {(entry.kind, entry.name) for entry in entries if not entry.built_in}
        operators = {(kind, name) for kind, name in self.named if kind not in ("objective", "rule")}
        is_usual = self.settings.algorithm == Settings.algorithm or self.only_dispatches
        return not is_usual or bool(outside & operators)

    def for_continuing(self, runs_so_far: int) -> Settings:
        """The settings for searching on: new random numbers, and all of the time allowed."""
        settings = replace(self.settings, seed=(self.settings.seed + runs_so_far) % 2**63)
        if self.algorithm and settings.generations is None and settings.time_limit is None:
            settings = replace(settings, time_limit=self.algorithm.seconds)
        return replace(settings, stop_early=False)

    def _with_objectives(
        self, settings: Settings, wanted: Sequence[str], among: Collection[str] = (TARDINESS, COST)
    ) -> Settings:
        """Of the built-in objectives `among`, just those that are wanted and on offer."""
        entries = self.registry.entries if self.registry else ()
        among = {*among} - {e.name for e in entries if e.kind == "objective" and not e.built_in}
        offered = wanted if self.registry is None else self.components("objective")
        own = (name for name in wanted if name in among and name in offered)
        others = (name for name in settings.objectives if name not in among)
        return replace(settings, objectives=(*own, *others))

    def _reshape(self) -> None:
        offered, usual = self.components("algorithm"), Settings().algorithm
        if offered and self.settings.algorithm == usual and usual not in offered:
            self.settings = replace(self.settings, algorithm=next(iter(offered)))
        self.reshaped.emit()
        self.changed.emit()


def _called_for(shop: Shop) -> tuple[str, ...]:
    """The objectives that the shop has the data for."""
    has_dues = any(job.due is not None for job in shop.jobs)
    return (TARDINESS,) * has_dues + (COST,) * (shop.price is not None)
