import pytest
from hypothesis import given
from hypothesis import strategies as st

from fjsp_desktop.files.formulas import guard, unguard


@pytest.mark.parametrize("name", ["=1+1", "@A1", "+A1", "-2+3", " =1", "\tx", "\rx", "＝1", "'=1"])
def test_a_formula_gets_an_apostrophe(name):
    assert guard(name) == f"'{name}"


@pytest.mark.parametrize("name", ["", "Mill", "a=b", "<b>", "007", "-1", "'t Hooft"])
def test_other_names_stay_as_they_are_both_ways(name):
    assert guard(name) == unguard(name) == name


@given(st.text("'=+-@ \t1a.", max_size=5))
def test_every_name_comes_back(name):
    assert unguard(guard(name)) == name
