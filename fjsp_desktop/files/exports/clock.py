"""A schedule's times as dates and clock times."""

from datetime import datetime, timedelta

from fjsp_desktop.shop import InputError, Units


def moment(plan_start: datetime, time: float, units: Units) -> datetime:
    """What the wall clock shows at a time of the plan, to the nearest second."""
    try:
        seconds = round(time * units.seconds + plan_start.microsecond / 1e6)
        return plan_start.replace(microsecond=0) + timedelta(seconds=seconds)
    except OverflowError:
        raise InputError(
            f"{time:g} {units.time} after the plan start lies beyond the year 9999; "
            "check the time unit, or export without a plan start"
        ) from None
