"""The plans of the dispatching rule that results are compared with."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING

from fjsp_desktop.model import FjspError, Shop
from fjsp_desktop.results import ParameterValue
from fjsp_desktop.results.comparison import same_problem
from fjsp_desktop.results.rule_gains import RulePlan, RulePlanSource

if TYPE_CHECKING:
    from fjsp_desktop.plugin_host import Registry

_RULE_WITHOUT_DUES = "fifo"
_MOST_KEPT = 8


class RulePlanner:
    """Dispatches shops by one rule, and remembers the latest plans. Any thread may use it.

    With no `rule`, that is earliest due date, or first come, first served without due dates.
    """

    def __init__(
        self,
        registry: "Registry",
        rule: str = "",
        parameters: Mapping[str, ParameterValue] | None = None,
    ) -> None:
        self.registry, self._rule, self._parameters = registry, rule, parameters or {}
        self._kept: tuple[RulePlan, ...] = ()

    def rule_for(self, shop: Shop) -> str:
        """The name of the rule."""
        from fjsp_desktop.solver import USUAL_RULE

        return self._rule or (USUAL_RULE if shop.has_due_dates else _RULE_WITHOUT_DUES)

    def known(self, shop: Shop) -> RulePlan | None:
        """The plan for a shop, if it is at hand."""
        return next((p for p in self._kept if same_problem(p.schedule.shop, shop)), None)

    def plan(self, shop: Shop, checkpoint: Callable[[], None] = lambda: None) -> RulePlan:
        """The plan for a shop. Raises `FjspError` if the rule is missing or fails.

        `checkpoint` is called before each decision, and may raise to call the work off.
        """
        from fjsp_desktop.plugin_host import Kind
        from fjsp_desktop.solver import dispatch_by_rule

        if found := self.known(shop):
            return found
        name = self.rule_for(shop)
        schedule = dispatch_by_rule(shop, self.registry, name, self._parameters, checkpoint)
        found = RulePlan(self.registry.components(Kind.RULE)[name].label, schedule)
        self._kept = (found, *self._kept)[:_MOST_KEPT]
        return found

    def plan_if_any(self, shop: Shop) -> RulePlan | None:
        """The plan for a shop, or None if the rule gives none."""
        try:
            return self.plan(shop)
        except FjspError:
            return None


def plans_on_demand(
    rule: str = "",
    plugins: Path | None = None,
    parameters: Mapping[str, ParameterValue] | None = None,
) -> RulePlanSource:
    """The plans of a rule, for which the plugins are loaded only if one is asked for.

    A rule that is named must give a plan, or `FjspError` is raised. The usual one may give none.
    """

    def plan(shop: Shop) -> RulePlan | None:
        from fjsp_desktop.plugin_host import Registry

        planner = RulePlanner(Registry.load(plugins), rule, parameters)
        return planner.plan(shop) if rule else planner.plan_if_any(shop)

    return plan
