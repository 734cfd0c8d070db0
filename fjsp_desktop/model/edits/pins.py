"""Pins in the table: setting them, and keeping them right through other edits."""

from collections.abc import Mapping
from dataclasses import replace

from fjsp_desktop.model.edits.rows import edit_operations
from fjsp_desktop.model.entities import Operation, Pin, new_id
from fjsp_desktop.model.shop import Shop


def set_pins(shop: Shop, pins: Mapping[int, Pin | None]) -> Shop:
    """Pin operations. `None` takes a pin away."""
    changed = [index for index, pin in pins.items() if shop.operations[index].pin != pin]
    return edit_operations(shop, changed, lambda op, index: replace(op, pin=pins[index]))


def redirect_pins(shop: Shop, names: Mapping[str, str | None]) -> Shop:
    """Let pins and planned places follow their machines to new names, or go with `None`."""

    def follow(pin: Pin | None) -> Pin | None:
        if pin is None or pin.machine not in names:
            return pin
        return None if (name := names[pin.machine]) is None else replace(pin, machine=name)

    affected = [
        index
        for index, op in enumerate(shop.operations)
        if (op.pin and op.pin.machine in names) or (op.planned and op.planned.machine in names)
    ]
    return edit_operations(
        shop, affected, lambda op, _: replace(op, pin=follow(op.pin), planned=follow(op.planned))
    )


def as_copy(operation: Operation) -> Operation:
    """A new operation like this one. It keeps a pin to a machine, but not to a time."""
    old = operation.pin
    pin = Pin(old.machine) if old and old.end is None and old.frozen != "place" else None
    return replace(operation, pin=pin, planned=None, share_done=0.0, id=new_id())
