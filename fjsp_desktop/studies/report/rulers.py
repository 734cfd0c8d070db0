"""From values to positions along an axis, with round ticks."""

import math
from collections.abc import Sequence

import numpy as np

from fjsp_desktop.sdk import Reals

_MARGIN = 0.04
_TICKS = 5


class Ruler:
    """Maps the range of some values onto the stretch from `first` to `last`."""

    def __init__(self, values: Reals, first: float, last: float, logarithmic: bool = False) -> None:
        self._first, self._last, self._logarithmic = first, last, logarithmic
        self._whole = bool((values == values.round()).all())
        plain = np.log10(values) if logarithmic else values
        low, high = float(plain.min()), float(plain.max())
        flat = high - low <= 1e-9 * abs(high)
        margin = (abs(high) * _MARGIN or 1.0) if flat else (high - low) * _MARGIN
        self._low, self._high = low - margin, high + margin

    def place(self, values: Reals) -> Reals:
        """The position of each value."""
        plain = np.log10(values) if self._logarithmic else values
        share = (plain - self._low) / (self._high - self._low)
        return np.asarray(self._first + share * (self._last - self._first))

    def ticks(self, names: Sequence[str] = ()) -> list[tuple[float, str]]:
        """Positions with their labels: round values or, if there are names, 0, 1, 2, …"""
        if names:
            marks = [(float(n), name) for n, name in enumerate(names) if self._low < n < self._high]
        else:
            marks = self._powers() if self._logarithmic else self._multiples()
        places = self.place(np.array([value for value, _ in marks])).tolist()
        return [(place, text) for place, (_, text) in zip(places, marks, strict=True)]

    def _multiples(self) -> list[tuple[float, str]]:
        rough = max((self._high - self._low) / _TICKS, 1.0 if self._whole else 0.0)
        power = 10.0 ** math.floor(math.log10(rough))
        step = next(power * m for m in (1, 2, 5, 10) if power * m >= rough * 0.9)
        decimals = max(-math.floor(math.log10(step) + 1e-9), 0)
        counts = range(math.ceil(self._low / step), math.floor(self._high / step) + 1)
        return [(count * step, f"{count * step:.{decimals}f}") for count in counts]

    def _powers(self) -> list[tuple[float, str]]:
        decades = self._high - self._low
        leads = (1, 2, 5) if decades < 2.5 else (1,)
        exponents = range(math.floor(self._low), math.ceil(self._high), math.ceil(decades / 7))
        values = [lead * 10.0**exponent for exponent in exponents for lead in leads]
        return [(v, f"{v:g}") for v in values if self._low <= math.log10(v) <= self._high]
