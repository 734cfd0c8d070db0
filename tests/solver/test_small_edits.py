"""Which edits make a run a what-if, which ends as soon as it gains little."""

from dataclasses import replace

import pytest

from fjsp_desktop.model import Field, edits
from fjsp_desktop.solver.warm_start import is_small_edit
from tests.orders import order_book

SHOP = order_book()


@pytest.mark.parametrize(
    ("edited", "is_small"),
    [
        (edits.set_values(SHOP, Field.TIME, {1: {2: 25.0}}), True),
        (edits.set_values(SHOP, Field.DUE, {2: 100.0}), True),
        (edits.set_values(SHOP, Field.DUE, dict.fromkeys(range(4), 100.0)), False),
        (replace(SHOP, changeovers=()), False),
    ],
)
def test_all_that_bears_on_the_plan_counts(edited, is_small):
    assert is_small_edit(SHOP, edited) == is_small
