"""What a plan gains over running the shop by a dispatching rule."""

from collections.abc import Callable
from typing import NamedTuple

from fjsp_desktop.model import TOLERANCE, Shop
from fjsp_desktop.model.shop import ENERGY_UNIT
from fjsp_desktop.results.figure_format import FigureFormat, bill, has_share, late_count
from fjsp_desktop.results.wording import format_figure, money, percent, rough
from fjsp_desktop.timing import Schedule

NO_DIFFERENCE = "no difference"


class RulePlan(NamedTuple):
    """The schedule that a dispatching rule gives, and the rule's label."""

    rule: str
    schedule: Schedule


RulePlanSource = Callable[[Shop], RulePlan | None]
"""Gives the plan to compare with for a shop, if there is one."""


def no_rule_plan(shop: Shop) -> None:
    """The source for an export that compares with nothing."""


class Gains(NamedTuple):
    """Each figure is the rule's less the plan's, so a negative one is a loss.

    `tardiness` is weighted, and times are in the shop's unit. `parts` words the figures that
    differ, the most important first: "9 fewer late orders", "6% less carbon".
    """

    rule: str
    rule_schedule: Schedule
    late_orders: int
    tardiness: float
    carbon: float
    cost: float
    makespan: float
    parts: tuple[str, ...]

    @property
    def text(self) -> str:
        """All of the parts."""
        return ", ".join(self.parts) or NO_DIFFERENCE

    def __str__(self) -> str:
        return f"{against(self.rule)}: {self.text}"


def against(rule: str) -> str:
    """How a comparison with a rule begins: "Against earliest due date"."""
    is_word = rule[1:2].islower()
    return f"Against {rule[:1].lower() + rule[1:] if is_word else rule}"


def gains(schedule: Schedule, rule_plan: RulePlan) -> Gains:
    """Compare a schedule with a rule's plan for its shop. Losses are told like gains."""
    base, words = rule_plan.schedule, FigureFormat.of(schedule)
    fewer, sooner = late_count(base) - late_count(schedule), base.makespan - schedule.makespan
    own_delay, base_delay = schedule.weighted_tardiness, base.weighted_tardiness
    orders = f"{'fewer' if fewer > 0 else 'more'} late order{'s' * (abs(fewer) != 1)}"
    delay = words.time.duration(abs(base_delay - own_delay))
    noun = "weighted lateness" if words.is_weighted else "lateness"
    parts = (
        f"{format_figure(abs(fewer))} {orders}" * bool(fewer),
        _difference(own_delay, base_delay, delay, noun) if own_delay else "",
        *energy_parts(schedule, base),
        f"done {words.time.duration(abs(sooner))} {'sooner' if sooner > 0 else 'later'}"
        * (abs(sooner) > TOLERANCE),
    )
    amounts = base_delay - own_delay, base.carbon - schedule.carbon, bill(base) - bill(schedule)
    return Gains(rule_plan.rule, base, fewer, *amounts, sooner, tuple(filter(None, parts)))


def energy_parts(schedule: Schedule, base: Schedule) -> list[str]:
    """How a schedule's carbon and bill differ from another's, as far as the shop knows them."""
    shop, parts = schedule.shop, []
    if shop.has_rates:
        amount = f"{rough(abs(schedule.carbon - base.carbon))} {shop.units.carbon}"
        noun = "energy" if shop.units.carbon == ENERGY_UNIT else "carbon"
        parts.append(_difference(schedule.carbon, base.carbon, amount, noun))
    if shop.price and round(saving := bill(base) - bill(schedule), 2):
        side = "less" if saving > 0 else "more"
        parts.append(f"{money(abs(saving), shop.price.unit)} {side} for electricity")
    return list(filter(None, parts))


def _difference(value: float, base: float, amount: str, noun: str) -> str:
    """As a share of the base, or as the `amount` if a share would say little. Empty if equal."""
    if abs(value - base) <= TOLERANCE:
        return ""
    as_share = has_share(value, base) and 0.005 * base < value < 2 * base
    size = percent(value / base - 1) if as_share else amount
    return f"{size} {'more' if value > base else 'less'} {noun}"
