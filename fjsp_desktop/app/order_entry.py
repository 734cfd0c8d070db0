"""A new order as it is typed: a part, a quantity and a due date."""

from datetime import datetime, time
from typing import NamedTuple

from fjsp_desktop.app.shop_table.date_cells import date_fault, parse_moment
from fjsp_desktop.files.cells import parse_number, reads_two_ways, trim
from fjsp_desktop.model import Field, InputError, Moment, Shop, edits


class OrderEntry(NamedTuple):
    """The texts of the form. A job that has no part is copied by its name."""

    part: str
    quantity: str = ""
    due: str = ""
    name: str | None = None
    with_feeders: bool = True

    def added_to(self, shop: Shop, now: float | None = None) -> Shop:
        """The shop with the order as its last job. Raises `InputError`, which names the field."""
        quantity = parse_number(self.quantity) if trim(self.quantity) else None
        if quantity is None and trim(self.quantity):
            raise InputError(f"the quantity: “{self.quantity}” is not a number")
        if quantity is not None and reads_two_ways(self.quantity):
            readings = f"{quantity * 1000:.0f} or {quantity:g}" + "0" * reads_two_ways(
                f"{quantity:g}"
            )
            raise InputError(f"the quantity: “{self.quantity}” reads two ways; write {readings}")
        due = read_due(self.due, shop, shop.now if now is None else now)
        return edits.add_order(
            shop, self.part, quantity, due, name=self.name, with_feeders=self.with_feeders
        )


def read_due(text: str, shop: Shop, now: float) -> Moment:
    """A due date as the table reads it, but with "Fri" as the first Friday from `now` on."""
    today = datetime.combine(shop.clock.date_of(now), time()) if shop.clock else None
    due = parse_moment(trim(text), Shop(units=shop.units, start=today), Field.DUE, None)
    if fault := date_fault(shop, due):
        raise InputError(f"the due date: {fault}")
    return due
