import pytest
from PySide6.QtCore import QLocale, Qt

from fjsp_desktop.gui.solver.setting_widgets import NumberBox


@pytest.mark.parametrize(
    ("locale", "typed", "number"),
    [
        ("en_US", "3,600", 3600),
        ("en_US", "3,6", 3.6),
        ("de_DE", "3.600", 3600),
        ("de_DE", "3,600", 3.6),
    ],
)
def test_a_mark_before_three_digits_is_read_as_the_system_does(qtbot, locale, typed, number):
    qtbot.addWidget(box := NumberBox(0, 1e6, whole=False))
    box.setLocale(QLocale(locale))
    box.selectAll()
    qtbot.keyClicks(box, typed)
    qtbot.keyClick(box, Qt.Key.Key_Return)
    assert box.number == number
