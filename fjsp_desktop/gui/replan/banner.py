"""The line above a replanned schedule."""

from fjsp_desktop.gui.gantt.clock import Clock
from fjsp_desktop.gui.replan import words
from fjsp_desktop.gui.schedules.choice import Choice
from fjsp_desktop.gui.schedules.notices import Banner
from fjsp_desktop.results.choosing import own, runs
from fjsp_desktop.shop import Schedule, Shop


class Replanned(Banner):
    """Counts what the chosen schedule moves, and offers to compare it with the old plan."""

    def __init__(self, choice: Choice) -> None:
        super().__init__("Compare with the old plan")
        self.setObjectName("replanned")
        self._choice = choice
        self._latest: tuple[Shop, Schedule] | None = None
        self.button.clicked.connect(lambda: choice.compare(self._old_plan()))
        for signal in (choice.picked, choice.progressed, choice.aged):
            signal.connect(self._refill)

    def expect(self, shop: Shop, plan: Schedule) -> None:
        """Note which plan the schedules of a shop take the place of."""
        self._latest = shop, plan

    def _old_plan(self) -> Schedule | None:
        kept, latest = self._choice.kept, self._latest
        if kept.chosen is None:
            return None
        shop = kept.chosen.shop
        if latest and latest[0].now == shop.now and runs.holds(kept, latest[1]):
            old: Schedule | None = latest[1] if shop.now or shop == latest[0] else None
        else:
            old = own.old_plan(kept, shop)
        return None if old is kept.chosen else old

    def _refill(self) -> None:
        choice, chosen = self._choice, self._choice.kept.chosen
        if chosen is None or choice.progress or choice.rival or choice.is_earlier(chosen.shop):
            self.say("")
            return
        old, clock = self._old_plan(), Clock.of(chosen, choice.kept.plan_start)
        self.button.setVisible(old is not None)
        self.say(words.outcome(chosen, old, clock) if old or chosen.shop.now else "")
