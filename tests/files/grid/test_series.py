"""The grid's data as publishers and people give it."""

from dataclasses import replace
from datetime import datetime, timedelta
from itertools import pairwise

import pytest

import fjsp_desktop as fjsp
from fjsp_desktop.app.examples import example
from fjsp_desktop.cli.command_line import run_command
from fjsp_desktop.files.dates import DateOrder
from fjsp_desktop.files.grid import GridOptions, load_grid_table, read_series, typical_week
from fjsp_desktop.files.grid.series_reader import pasted_grid_table
from fjsp_desktop.files.grid.tariffs import parse_period, tariff_periods, tariff_series
from fjsp_desktop.files.project import load_project
from fjsp_desktop.files.shops import write_shop
from fjsp_desktop.model import InputError, Series, Shop, Units
from tests.shops import SHARED, needs_shared

SHOP = Shop(grid_factor=0.4, start=datetime(2027, 3, 1))
HOUR = timedelta(hours=1)


def read(text, shop=SHOP, zone="Europe/Berlin"):
    return read_series(pasted_grid_table(text), shop, GridOptions(time_zone=zone))


def steps(series):
    """`{"day hour:minute": value}`."""
    moments = (series.origin + timedelta(seconds=start) for start in series.starts)
    return {f"{m:%d %H:%M}": round(v, 9) for m, v in zip(moments, series.values, strict=True)}


CARBON = {
    "plain": "start,carbon\n2027-03-01 06:00,0.3\n2027-03-01 06:30,0.25\n",
    "utc in the header": "Datetime (UTC),Zone,Carbon Intensity gCO₂eq/kWh,Low Carbon Percentage\n"
    "2027-03-01 05:00:00,DE,300,61\n2027-03-01 05:30:00,DE,250,70\n",
    "offsets, newest first": "time,CO2 (kg/MWh)\n"
    "2027-03-01T00:30-05:00,250\n2027-03-01T05:00Z,300\n",
    "pounds": "Stamp,Emission rate lbs/MWh\n3/1/2027 6:00 AM,661.3867865546\n"
    "3/1/2027 6:30 AM,551.1556554622\n3/2/2027 6:00 AM,\n",
    "day and time apart": "Date;Heures;Taux de CO2 (g/kWh)\n"
    "01.03.2027;06:00;300\n01.03.2027;06:30;250\n",
    "unit on a second row": "Made-up data\n\nDate (GMT+1),Grid\n,g/kWh\n"
    "2027-03-01 06:00,300\n2027-03-01 06:30,250\nSource: nobody\n",
    "no unit": "when\tintensity\n1 Mar 2027 06:00\t300\n1 Mar 2027 06:30\t250\n",
    "ends": "Period ending,t CO2/MWh\n2027-03-01 06:30,0.3\n2027-03-01 07:00,0.25\n",
    "unix": "timestamp,g_co2_per_kwh\n1803877200,300\n1803879000,250\n",
    "zone in a column": "Day,Start,Time zone,grams per kWh\n"
    "2027-03-01,05:00,UTC,300\n,05:30,UTC,250\n",
    "settlement periods": "Date,Settlement period,tonnes CO2/MWh\n"
    "20270301,13,0.3\n20270301,14,0.25\n",
    "measured before forecast": "Carbon intensity\n\nwhen,forecast,actual\n"
    "2027-03-01 06:00,1,300\n2027-03-01 06:30,1,250\n",
    "zone over the times": "Date,Time (UTC),g/kWh\n2027-03-01,05:00,300\n2027-03-01,05:30,250\n",
    "days as counts": "Date,Time,g/kWh\n46447,06:00,300\n46447,06:30,250\n",
    "an American zone": "Time (EST),g/kWh\n2027-03-01 00:00,300\n2027-03-01 00:30,250\n",
    "across": "Time,2027-03-01 06:00,2027-03-01 06:30\ng/kWh,300,250\n",
}
PRICES = {
    "older export": '"MTU (CET/CEST)","Day-ahead Price [EUR/MWh]","Currency","BZN|DE-LU"\n'
    '"01.03.2027 06:00 - 01.03.2027 07:00","-5.20","EUR"\n'
    '"01.03.2027 07:00 - 01.03.2027 08:00","1104.50","EUR"\n'
    '"01.03.2027 08:00 - 01.03.2027 09:00","-","EUR"\n',
    "newer export": "MTU (UTC),Area,Sequence,Day-ahead Price (EUR/MWh),Intraday Price (EUR/MWh)\n"
    "01/03/2027 05:00:00 - 01/03/2027 06:00:00,BZN|AT,Sequence 2,7,\n"
    "01/03/2027 05:00:00 - 01/03/2027 06:00:00,BZN|AT,Sequence 1,-5.20,\n"
    "01/03/2027 06:00:00 - 01/03/2027 07:00:00,BZN|AT,Sequence 1,1104.50,\n"
    "01/03/2027 06:00:00 - 01/03/2027 07:00:00,BZN|AT,Sequence 2,9,\n",
    "german": "Datum von;Datum bis;Land A [€/MWh];Land B [€/MWh]\n"
    "01.03.2027 06:00;01.03.2027 07:00;-5,20;1\n01.03.2027 07:00;01.03.2027 08:00;1.104,50;2\n",
    "numbered hours": "Date,Hour ending,Price (ct/kWh)\n2027-03-01,7,-0.52\n2027-03-01,8,110.45\n",
    "workbook": "Day-ahead Prices,\n01.03.2027 00:00 - 02.03.2027 00:00 - UTC,\n,\n01.03.2027,\n"
    "MTU,BZN|FR\n,[EUR / MWh]\n05:00 - 06:00,-5.2\n06:00 - 07:00,1104.5\n,\n"
    "02.03.2027,\nMTU,BZN|FR\n",
    "units in cells": "Time;Price\n2027-03-01 06:00;-0,52 ct/kWh\n2027-03-01 07:00;110,45 ct/kWh\n",
    "currency in a column": "Time,Price,Currency\n"
    "2027-03-01 06:00,-5.2,EUR\n2027-03-01 07:00,1104.5,EUR\n",
    "clocks that end": "Date,Hour ending,€/MWh\n2027-03-01,07:00,-5.2\n2027-03-01,08:00,1104.5\n",
    "beside consumption": "Time,Net kWh,Price (€/MWh)\n"
    "2027-03-01 06:00,7,-5.2\n2027-03-01 07:00,9,1104.5\n",
    "cents apart": "Time,Price per kWh (ct)\n2027-03-01 06:00,-0.52\n2027-03-01 07:00,110.45\n",
    "parts of a date": "Year,Month,Day,Hour,€/MWh\n2027,3,1,7,-5.2\n2027,3,1,8,1104.5\n",
}


@pytest.mark.parametrize("text", CARBON.values(), ids=CARBON)
def test_carbon_comes_in_kilograms_on_the_shops_clock(text):
    assert steps(read(text).series["carbon"]) == {"01 06:00": 0.3, "01 06:30": 0.25}


@pytest.mark.parametrize("text", PRICES.values(), ids=PRICES)
def test_prices_come_per_kwh_with_their_currency(text):
    ((quantity, series),) = read(text).series.items()
    assert (quantity, series.unit) == ("price", "€")
    assert steps(series) == {"01 06:00": -0.0052, "01 07:00": 1.1045}


def test_numbers_count_from_the_plans_start_in_the_shops_units():
    shop = Shop(units=Units("h", "g CO₂e", 3600), grid_factor=400)
    found = read("start,carbon,price\n0,300,0.1\n1.5,200,-0.2\n", shop).series
    assert (found["carbon"].starts, found["carbon"].origin) == ((0, 5400), None)
    assert (found["carbon"].values, found["price"].values) == ((300, 200), (0.1, -0.2))
    assert read("start,kg/kWh\n0,0.3\n1,0.2\n", shop).series["carbon"].values == (300, 200)


def hourly(first, count, header="Time (UTC),g/kWh"):
    rows = (f"{first + HOUR * hour},{100 * (hour + 1)}\n" for hour in range(count))
    return f"{header}\n{''.join(rows)}"


def test_the_hour_that_spring_skips_is_no_gap():
    reading = read(hourly(datetime(2027, 3, 27, 23), 4))
    assert list(steps(reading.series["carbon"])) == ["28 00:00", "28 01:00", "28 03:00", "28 04:00"]
    assert reading.notes.warnings == []


@pytest.mark.parametrize("header", ["Time (UTC)", "Time", "MTU (CET/CEST)"])
def test_the_hour_that_autumn_repeats_gets_the_mean(header):
    text = hourly(datetime(2027, 10, 30, 23), 4)
    if "UTC" not in header:
        rows = (f"2027-10-31 0{hour}:00,{100 * n}\n" for n, hour in enumerate("1223", 1))
        text = f"{header},g/kWh\n{''.join(rows)}"
    reading = read(text)
    assert steps(reading.series["carbon"]) == {"31 01:00": 0.1, "31 02:00": 0.25, "31 03:00": 0.4}
    assert "clocks go back" in reading.notes.warnings[0]


@pytest.mark.parametrize("is_turned", [False, True])
def test_a_day_may_have_a_row_or_a_column(is_turned):
    rows = [["€/MWh", *(f"{hour:02} - {hour + 1:02}" for hour in range(24))]]
    rows += [[f"2027-03-0{day}", *(str(100 * day + hour) for hour in range(24))] for day in (1, 2)]
    text = "\n".join(map(",".join, zip(*rows, strict=True) if is_turned else rows))
    found = steps(read(text).series["price"])
    assert (len(found), found["01 00:00"], found["02 23:00"]) == (48, 0.1, 0.223)
    place = "line 7, column C" if is_turned else "line 3, column G"
    with pytest.raises(InputError, match=f"{place}: “dear” is not a number"):
        read(text.replace("205", "dear"))


@pytest.mark.parametrize(
    ("day", "hours", "noon"),
    [("2027-03-28", 23, 12), ("2027-10-31", 25, 14), ("2027-06-06", 24, 13)],
)
def test_numbered_hours_follow_the_clock_changes(day, hours, noon):
    text = "Date,Hour,€/kWh\n" + "".join(f"{day},{n},{n}\n" for n in range(1, hours + 1))
    assert steps(read(text).series["price"])[f"{day[-2:]} 12:00"] == noon


def test_steps_of_unlike_length_end_when_they_say():
    moments = ["2027-03-01 00:00", "2027-03-01 06:00", "2027-03-01 22:00", "2027-03-02 00:00"]
    reading = read("start,end,price\n" + "".join(f"{a},{b},0.2\n" for a, b in pairwise(moments)))
    assert (reading.series["price"].edges[-1], reading.notes.warnings) == (86400, [])


def test_a_days_hours_and_a_weekdays_nights_repeat():
    hours = read("hour,price\n" + "".join(f"{n},{n}\n" for n in range(1, 25))).series["price"]
    assert (hours.period, steps(hours)["03 00:00"]) == (7 * 86400, 1)
    text = (
        "days,from,to,price\nMon-Fri,06:00,22:00,3\nMon-Fri,22:00,06:00,2\nSat-Sun,0:00,24:00,1\n"
    )
    assert steps(read(text).series["price"])["01 00:00"] == 2


def test_python_takes_a_series_and_advises_in_its_own_words(tmp_path):
    shop, grid = tmp_path / "shop.csv", tmp_path / "grid.csv"
    shop.write_text("job,operation,machine,time,power (kW),idle power (kW)\nA,1,M,60,6,1\n")
    grid.write_text(hourly(datetime(2027, 3, 1), 24))
    given = {"grid": grid, "time_zone": "Europe/Berlin"}
    with pytest.raises(InputError, match=r"plan_start=datetime\("):
        fjsp.read_shop(shop, **given)
    with pytest.raises(InputError, match="typical_week=True"):
        fjsp.read_shop(shop, plan_start=datetime(2027, 6, 1, 3), **given)
    with pytest.warns(UserWarning, match="read from “g/kWh”"):
        found = fjsp.read_shop(shop, plan_start=datetime(2027, 6, 1, 3), typical_week=True, **given)
    best = fjsp.solve(found, algorithm="nsga2", generations=1).front.fastest
    assert best.carbon == pytest.approx(6 * 0.3)


def test_the_examples_series_is_called_made_up_and_covers_its_week():
    shop = example("sun-and-wind")
    for series in (shop.intensity, shop.price):
        assert ("made-up" in series.source, shop.coverage(series, 7 * 24 * 60)) == (True, 1)


def test_a_table_loses_only_the_series(tmp_path):
    said = write_shop(example("sun-and-wind"), tmp_path / "shop.xlsx")
    assert said == ["the wide layout cannot hold the grid's series"]


def test_a_gap_is_named_and_the_value_before_it_holds():
    reading = read(hourly(datetime(2027, 3, 2), 6).replace(",300", ",n/e").replace(",400", ","))
    assert reading.series["carbon"].values == (0.1, 0.2, 0.5, 0.6)
    assert "missing for 2 h from Tue 2 Mar 2027 03:00" in reading.notes.warnings[0]


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("0,0.3\n30,dirty\n", "line 3, column B: “dirty” is not a number"),
        ("0,0.3\n30,-1\n", "line 3, column B: -1 cannot be right"),
        ("0,0.3\n0,0.4\n30,0.2\n", "line 3: its time was given before, at line 2"),
        ("2027-03-01 06:00,1\nnoon,1\n2027-03-02 06:00,1\n", "line 3, column A: “noon” is no time"),
        ("03/04/2027 6:00,1\n03/04/2027 7:00,1\n", "may be Sat 3 Apr 2027 or Thu 4 Mar 2027"),
        ("0,0.3\n", "at least two times"),
        ("", "no row has a time and a value"),
    ],
)
def test_a_fault_names_its_place(rows, message):
    with pytest.raises(InputError, match=message):
        read("start,carbon\n" + rows)


def test_a_tariff_repeats_by_day_and_week():
    text = "days,from,to,price\nMon-Fri,07:00,19:00,0.3\nall,00:00,24:00,0.1\nSat,22:00,02:00,0\n"
    series = read(text).series["price"]
    assert series.period == 7 * 86400
    assert list(steps(series).items())[:3] == [
        ("01 00:00", 0.1),
        ("01 07:00", 0.3),
        ("01 19:00", 0.1),
    ]
    assert list(steps(series).items())[-2:] == [("06 22:00", 0), ("07 02:00", 0.1)]
    assert tariff_series(tariff_periods(series), series.source) == series
    daily = read("start,price\n06:00,0.3\n22:00,0.1\n").series["price"]
    assert (len(daily.values), daily.mean) == (15, pytest.approx(0.3 * 2 / 3 + 0.1 / 3))
    with pytest.raises(InputError, match="no value for Saturday 00:00"):
        tariff_series([parse_period("weekdays", "", "", "1")], "")


def test_a_typical_week_is_the_mean_of_each_weekday_and_hour():
    values = tuple(float(hour % 24 + 100 * (hour >= 168)) for hour in range(168 + 24))
    past = Series(tuple(3600.0 * hour for hour in range(len(values))), values, datetime(2026, 6, 2))
    week = typical_week(past)
    assert (week.is_estimate, week.values[5], week.values[24 + 5]) == (True, 5, 55)
    with pytest.raises(InputError, match="at least one whole day"):
        typical_week(replace(past, starts=past.starts[:9], values=values[:9]))


@pytest.fixture
def solve(tmp_path, capsys):
    def solve(*flags, rates="power (kW),idle power (kW)", grid=CARBON["utc in the header"]):
        (tmp_path / "shop.csv").write_text(f"job,operation,machine,time,{rates}\nA,1,M,80,6,1\n")
        (tmp_path / "grid.csv").write_text(grid, "utf-8")
        files = [str(tmp_path / name) for name in ("shop.csv", "grid.csv", "out")]
        given = [files[0], "--grid", files[1], "--out", files[2], "--time-zone", "Europe/Berlin"]
        status = run_command(
            ["solve", *given, "--algorithm", "nsga2", "--generations", "1", *flags]
        )
        return status, "".join(capsys.readouterr())

    return solve


def test_the_command_line_says_what_it_took_and_how_much_it_covers(solve, tmp_path):
    status, said = solve("--plan-start", "2027-03-01T06:00")
    assert (status, "in g/kWh" in said, "covers 75% of the plan" in said) == (0, True, True)
    (project,) = (tmp_path / "out").glob("*.fjsp")
    shop = load_project(project).shop
    assert (shop.intensity.values, shop.units.carbon) == ((0.3, 0.25), Units().carbon)
    assert (
        "in kg/MWh" in solve("--plan-start", "2027-03-01T06:00", "--grid-column", "low=kg/MWh")[1]
    )


@pytest.mark.parametrize(
    ("flags", "options", "advice"),
    [
        ([], {}, "--plan-start"),
        (["--plan-start", "2027-03-01"], {"rates": "carbon_rate,standby_rate"}, "power (kW)"),
        (["--plan-start", "2027-04-01"], {}, "--typical-week"),
        (["--plan-start", "2027-02-01"], {}, "misses the plan"),
        (["--time-zone", "Mars/Base"], {}, "Europe/Berlin"),
        ([], {"grid": "start,value\n0,1\n1,2\n"}, "--grid-column"),
    ],
)
def test_a_series_that_cannot_be_used_says_what_to_do(solve, flags, options, advice):
    status, said = solve(*flags, **options)
    assert (status, advice in said.splitlines()[-1]) == (2, True)


@needs_shared
@pytest.mark.parametrize(
    ("name", "quantity", "first", "count"),
    [
        ("neso", "carbon", ("04 01:00", 0.201), 14 * 48),
        ("electricitymaps", "carbon", ("24 01:00", 0.12092), 15 * 24),
        ("smard", "price", ("21 00:00", -0.0001), 14 * 24),
    ],
)
def test_the_publishers_downloads_open_as_they_come(name, quantity, first, count):
    (path,) = (SHARED / "data" / "grid").glob(f"{name}_*")
    found = read_series(load_grid_table(path), SHOP, GridOptions(time_zone="Europe/Berlin")).series
    assert (list(found), len(found[quantity].values)) == ([quantity], count)
    assert next(iter(steps(found[quantity]).items())) == first


@pytest.mark.parametrize(
    "rows",
    [
        "days,from,to,price\nMon-Sun,0,24,0.18\nMon-Fri,7,19,0.29",
        "days,from,to,price\nMon-Sun,12am,12am,0.18\nMon-Fri,7am,7pm,0.29",
        "days;from;to;price\nMon-Sun;0.00;24.00;0.18\nMon-Fri;7.00;19.00;0.29",
        "days,from,to,price\nMon-Sun,0.0,24.0,0.18\nMon-Fri,7.0,19.0,0.29",
        "days,from,price\nSat-Sun,0,0.18\nMon-Fri,0,0.18\nMon-Fri,7,0.29\nMon-Fri,19,0.18",
    ],
)
def test_a_tariffs_hours_need_no_colon(rows):
    usual, peak = tariff_periods(read(rows).series["price"])
    assert (usual.value, *peak) == (0.18, (0, 1, 2, 3, 4), 7 * 60, 19 * 60, 0.29)


@pytest.mark.parametrize(
    ("days", "second"),
    [
        (("31.10.2027", "01.11.2027"), datetime(2027, 11, 1)),
        (("31/10/2027", "01/11/2027"), datetime(2027, 11, 1)),
        (("01.01.2027", "01.02.2027"), datetime(2027, 2, 1)),
        (("01/01/2027", "01/02/2027"), datetime(2027, 1, 2)),
    ],
)
def test_the_order_of_the_shops_dates_settles_only_what_the_series_leaves_open(days, second):
    table = pasted_grid_table("Date;€/MWh\n{};80\n{};90\n".format(*days))
    options = GridOptions("Europe/Berlin", date_order=DateOrder.MONTH_FIRST)
    series = read_series(table, SHOP, options).series["price"]
    assert series.origin + timedelta(seconds=series.starts[1]) == second


@pytest.mark.parametrize(("first", "second"), [("950", 1.104), ("1", 0.001104)])
def test_the_other_values_tell_thousands_from_decimals(first, second):
    series = read(f"start\tg/kWh\n0\t{first}\n60\t1,104\n").series["carbon"]
    assert series.values[1] == pytest.approx(second)


def test_prices_without_times_are_refused():
    with pytest.raises(InputError, match="no row has a time and a value"):
        read("Band,Summer,Winter\nPeak,€0.30,€0.25\n")


def test_a_daily_tariff_repeats_in_a_shop_that_has_no_start_yet():
    series = read("from,price\n06:00,0.30\n22:00,0.10\n", Shop(grid_factor=0.4)).series["price"]
    assert (series.period, series.values[:3]) == (7 * 86400, (0.1, 0.3, 0.1))
