"""Giving a shop the grid's series, and saying how they fit its plan."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import timedelta

import numpy as np

from fjsp_desktop.files.dates import spoken
from fjsp_desktop.files.grid.value_units import Quantity
from fjsp_desktop.files.shops.read_options import AmbiguityError
from fjsp_desktop.model import InputError, Series, Shop, Units
from fjsp_desktop.model.shop import ENERGY_UNIT
from fjsp_desktop.results.wording import covered_share
from fjsp_desktop.timing import require_complete
from fjsp_desktop.timing.arrays import arrays_of
from fjsp_desktop.timing.dispatcher import ANY_MACHINE, dispatch_schedule, in_order


def series_of(shop: Shop) -> dict[Quantity, Series]:
    """The series that a shop has."""
    own = {Quantity.CARBON: shop.intensity, Quantity.PRICE: shop.price}
    return {quantity: series for quantity, series in own.items() if series}


def with_series(shop: Shop, series: Mapping[Quantity, Series]) -> Shop:
    """The shop with exactly these series. One that only counted kWh now counts carbon."""
    if series and shop.grid_factor is None:
        raise AmbiguityError(
            "a grid series needs the machines' power in kW, and this shop's rates are not in kW",
            "head the shop's rates “power (kW)” and “idle power (kW)”",
        )
    if shop.start is None and any(own.origin for own in series.values()):
        raise AmbiguityError(
            "the series goes by dates, and the shop's plan has no start",
            "give it like --plan-start 2027-03-01T06:00",
        )
    carbon = series.get(Quantity.CARBON)
    if carbon and shop.units.carbon == ENERGY_UNIT:
        units = replace(shop.units, carbon=Units().carbon)
        shop = replace(shop, units=units, grid_factor=float(f"{carbon.mean:.4g}"))
    return replace(shop, intensity=carbon, price=series.get(Quantity.PRICE))


def extent(series: Series, shop: Shop) -> str:
    """When a series holds, to follow "it runs"."""
    if series.period is not None:
        return "every week"
    first, last = series.edges[0], series.edges[-1]
    if series.origin is None:
        unit = shop.units
        return f"from {first / unit.seconds:g} to {last / unit.seconds:g} {unit.time}"
    begin, end = (series.origin + timedelta(seconds=own) for own in (first, last))
    return f"from {spoken(begin)} to {spoken(end, closing=True)}"


def likely_end(shop: Shop) -> float | None:
    """When a quick plan of the shop ends; `None` if it cannot be planned as it is."""
    try:
        require_complete(shop)
        policy = in_order(arrays_of(shop), np.arange(len(shop.operations)))
        return dispatch_schedule(shop, policy, np.full(len(shop.operations), ANY_MACHINE)).makespan
    except InputError:
        return None


def misses_plan(series: Series, shop: Shop) -> bool:
    """Whether a series is over before the plan begins, or begins after it is likely to end."""
    first, last = shop.edges_of(series)[[0, -1]]
    if series.period is not None or first <= shop.now < last:
        return False
    return bool(last <= shop.now or first >= (likely_end(shop) or np.inf))


def coverage_text(quantity: Quantity, series: Series, shop: Shop, end: float) -> str:
    """How much of a plan that ends at `end` a series covers, as a sentence."""
    name = f"The {quantity} series" + ", an estimate," * series.is_estimate
    if (share := shop.coverage(series, end)) > 1 - 1e-9:
        return f"{name} covers the whole plan."
    return f"{name} covers {covered_share(share)} of the plan. Elsewhere its mean holds."
