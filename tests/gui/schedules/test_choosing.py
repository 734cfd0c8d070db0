from dataclasses import replace
from functools import partial

import pytest
from PySide6.QtCore import QLocale, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLabel, QToolTip

from fjsp_desktop.gui.gantt.canvas import Canvas
from fjsp_desktop.model import Field, edits
from fjsp_desktop.results import Axis
from fjsp_desktop.results.axes import tardiness_axis
from tests.gui.schedules import using
from tests.gui.schedules.using import CTRL, click, click_cell, click_point, column, enter, press
from tests.results.fronts import FIGURES, made_result
from tests.shops import paper_shop

Key = Qt.Key


def selection(view):
    """The chosen row, which the list and the plot must agree on."""
    row = view.document.results.runs[view.document.results.shown].result.front.schedules.index(
        view.document.chosen
    )
    table = view.tabs.lists.front
    assert table.grid.rows[table.selectionModel().selectedRows()[0].row()] is view.document.chosen
    assert view.plots.selection.chosen == row
    return row


def test_before_any_run_it_offers_to_run(empty_view):
    assert empty_view.document.chosen is None
    assert not any(action.isEnabled() for action in empty_view.actions())
    click(empty_view.welcome.button)
    assert empty_view.document.is_running


def test_a_run_chooses_its_balanced_schedule(empty_view, result):
    empty_view.document.finish_run(result)
    assert empty_view.document.chosen is result.front.balanced
    assert [card.isChecked() for card in empty_view.cards.cards] == [True, False, False]


def test_the_cards_give_the_cost_and_the_bound_in_plain_words(view):
    balanced, fastest, greenest = using.said(view.cards)
    assert balanced.startswith("Recommended. Done in 450 min · 265 kg CO₂e")
    assert "50 min sooner. 13% more carbon. 9% more total load" in fastest
    assert "Makespan at most 2.1% above the best possible" in fastest
    assert "6% less carbon. 70 min later" in greenest
    assert "best possible" not in greenest
    assert (
        view.tabs.priorities.rows[1].note.text() == "Best 900 min, proved to be the best possible"
    )


def test_cards_plot_list_and_keys_share_one_selection(view):
    click(view.cards.cards[1])
    assert selection(view) == 0
    press(Key.Key_Left)
    press(Key.Key_Right)
    assert selection(view) == 1
    assert view.plots.caption.text() == "31 min sooner, 3% more carbon, 2.2% more total load"
    press(Key.Key_Down)
    assert selection(view) == 3
    click_point(view.plots, 4)
    assert selection(view) == 4
    click_cell(view.tabs.lists.front, 1)
    press(Key.Key_Down)
    assert selection(view) == 2
    press(Key.Key_3, Qt.KeyboardModifier.AltModifier)
    assert selection(view) == 4


def test_a_line_of_the_parallel_plot_can_be_clicked(view):
    QTest.keyClick(view.plots.controls.kind, Key.Key_Down)
    click_point(view.plots, 0)
    assert selection(view) == 0


def test_hovering_shows_the_values(qtbot, view):
    QTest.mouseMove(*using.point(view.plots, 0))
    QTest.mouseMove(*using.point(view.plots, 1))
    qtbot.waitUntil(lambda: "Makespan 419 min" in QToolTip.text())
    assert "Carbon 273 kg CO₂e" in QToolTip.text()


def test_sorting_is_by_number_and_keeps_the_choice(empty_view):
    empty_view.document.finish_run(made_result([(1, 100, 9), (2, 20, 8), (3, 3, 10.5)]))
    table, chosen = empty_view.tabs.lists.front, empty_view.document.chosen
    using.click_heading(table, 4)
    assert column(table, 4) == ["8.0", "9.0", "10.5"]
    assert empty_view.document.chosen is chosen
    click_cell(table, 1)
    assert selection(empty_view) == 0


def test_a_limit_greys_out_what_breaks_it_and_the_keys_skip_that(view):
    press(Key.Key_L, CTRL)
    enter("7:10")
    assert view.document.results.limits == {"makespan": 430}
    greyed = column(view.tabs.lists.front, 2, Qt.ItemDataRole.ForegroundRole)
    assert [colour is not None for colour in greyed] == [False, False, True, True, True]
    assert view.tabs.priorities.tally.text().startswith("2 of 5 schedules within the limits")
    view.plots.setFocus()
    press(Key.Key_End)
    assert selection(view) == 1


@pytest.mark.parametrize("text", ["soon", "<b>", "nan", "1e999"])
def test_a_limit_that_is_no_number_is_pointed_out_and_changes_nothing(view, text):
    press(Key.Key_L, CTRL)
    enter("430,5")
    enter(text)
    assert f"“{text}” is not a number" in view.tabs.priorities.rows[0].note.text()
    assert view.document.results.limits == {"makespan": 430.5}


def test_a_limit_out_of_reach_is_explained_and_can_be_cleared(view):
    press(Key.Key_L, CTRL)
    enter("300 min")
    assert "The best makespan found is 400 min" in view.out_of_reach.label.text()
    click(view.out_of_reach.button)
    assert not view.out_of_reach.isVisible()
    assert (view.document.results.limits, view.tabs.priorities.rows[0].limit.text()) == ({}, "")


def test_a_slider_moves_the_recommendation_and_reset_moves_it_back(view):
    page = using.open_page(view, view.tabs.priorities)
    QTest.keyClick(page.rows[2].slider, Key.Key_End)
    assert selection(view) == 4
    click(page.reset)
    assert (selection(view), page.rows[2].slider.value()) == (2, 5)


def test_the_tab_key_goes_all_round_and_changes_nothing(view):
    chosen, seen = view.document.chosen, []
    while QApplication.focusWidget() not in seen:
        seen.append(QApplication.focusWidget())
        press(Key.Key_Tab)
    assert {*view.cards.cards, view.commands.star, view.plots, view.tabs.lists.front} <= set(seen)
    assert all(widget.accessibleName() for widget in seen)
    assert view.document.chosen is chosen


def test_a_users_objective_is_in_the_list_the_limits_and_the_plot(view):
    figures = [(*row, setups) for row, setups in zip(FIGURES, (5, 1, 4, 2, 3), strict=True)]
    view.document.finish_run(
        made_result(figures, more_axes=[Axis("setups", "<b>Setups & co", "times")])
    )
    assert using.headings(view.tabs.lists.front)[-1] == "<b>Setups & co\ntimes"
    assert view.tabs.priorities.rows[3].note.text() == "Best 1 times"
    QTest.keyClick(view.plots.controls.boxes[0], Key.Key_End)
    click_point(view.plots, 1)
    press(Key.Key_Right)
    assert selection(view) == 3
    view.document.finish_run(made_result())
    assert view.plots.controls.boxes[0].currentText() == "Makespan, min"


@pytest.mark.parametrize("figures", [[(4, 8, 20)], [(0, 0, 0)], [(4, 9, 0), (5, 8, 0)]])
@pytest.mark.parametrize("kind", [0, 1])
def test_a_front_without_spread_can_be_drawn_and_clicked(empty_view, figures, kind):
    empty_view.document.finish_run(made_result(figures, bounds={"carbon": 0}))
    empty_view.plots.controls.kind.setCurrentIndex(kind)
    click_point(empty_view.plots, len(figures) - 1)
    assert selection(empty_view) == len(figures) - 1
    assert empty_view.cards.cards[0].text().endswith("greenest")


def test_made_up_rates_are_said_once(empty_view, monkeypatch):
    written = []
    monkeypatch.setattr(Canvas, "write", lambda self, x, y, text: written.append(text))
    empty_view.document.finish_run(made_result(shop=replace(paper_shop(), made_up_rates=True)))
    QApplication.processEvents()
    written.clear()
    empty_view.gantt.chart.set_content(empty_view.gantt.chart.content)
    empty_view.grab()
    written += [label.text() for label in empty_view.findChildren(QLabel)]
    written += using.headings(empty_view.tabs.lists.front)
    assert [text for text in written if "made-up" in text] == ["Carbon from made-up rates"]


@pytest.mark.parametrize(("locale", "typed"), [("en_GB", "1,200"), ("de_DE", "1.200")])
def test_a_limit_is_read_with_the_users_thousands_mark(view, request, locale, typed):
    request.addfinalizer(partial(QLocale.setDefault, QLocale()))
    QLocale.setDefault(QLocale(locale))
    press(Key.Key_L, CTRL)
    enter(typed)
    assert view.document.results.limits == {"makespan": 1200}


def test_the_wide_chart_gives_way_when_the_limits_are_asked_for(view):
    press(Key.Key_Right)
    width = view.gantt.width()
    press(Key.Key_F11)
    assert view.gantt.width() > width + 100
    press(Key.Key_L, CTRL)
    assert view.tabs.priorities.rows[0].limit.hasFocus()


def test_the_plot_opens_without_a_far_outlier_and_widens_while_that_is_chosen(empty_view):
    rows = [(500 + n, 1000, 300 - n, 100 + 10 * n) for n in range(9)] + [(400, 1000, 299, 9000)]
    shop = edits.set_values(paper_shop(), Field.DUE, {0: 10.0})
    empty_view.document.finish_run(made_result(rows, shop, [tardiness_axis(shop)]))
    seen = []
    for card in ("least late", "fastest", "least late"):
        empty_view.cards.choose(card)
        QApplication.processEvents()
        seen.append(empty_view.plots.rect().contains(empty_view.plots.place_of(9)))
    assert seen == [False, True, False]
