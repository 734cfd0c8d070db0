import csv
import subprocess
import sys
from datetime import datetime

import pytest

import fjsp_desktop as fjsp
from fjsp_desktop.cli import main
from fjsp_desktop.files.project import Project, save_project
from fjsp_desktop.files.shops import write_shop
from fjsp_desktop.model import Field, edits
from fjsp_desktop.results import NamedSchedule, SavedResults, core_axes
from fjsp_desktop.results.plan_changes import machine_changes, replan_summary
from tests.cli.test_solve import QUICK, judge
from tests.gui.charts import plan, workshop
from tests.orders import booked_plan, one_press
from tests.shops import SHARED, needs_shared
from tests.weeks import MONDAY


def rows(path):
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


@pytest.fixture
def replan(tmp_path):
    """Runs the command on a project whose adopted plan is that of `tests.gui.charts`."""
    old = plan(workshop(start=MONDAY))
    results = SavedResults(
        shortlist=(NamedSchedule("Plan", old, core_axes(old.shop)),), adopted=old
    )
    save_project(Project(old.shop, results=results), tmp_path / "plan.fjsp")

    def run(*flags, progress=None):
        if progress:
            (tmp_path / "progress.csv").write_text(progress, encoding="utf-8")
            flags += ("--progress", str(tmp_path / "progress.csv"))
        return main(
            ["replan", str(tmp_path / "plan.fjsp"), "--out", str(tmp_path / "out"), *QUICK, *flags]
        )

    return run


def test_progress_and_a_newer_shop_give_the_same_files_as_solve(replan, tmp_path, capsys):
    write_shop(fjsp.add_order(workshop(), "Shaft", due=500, name="=Rush"), tmp_path / "new.csv")
    progress = (
        "Job;Operation;Status;End;Remaining\nShaft;1;done;1.3.2027 06:35;\nFlange;2;running;;7,5\n"
    )
    assert (
        replan("--now", "2027-03-01T06:40", "--shop", str(tmp_path / "new.csv"), progress=progress)
        == 0
    )
    assert {"tardiness", "moved"} <= rows(tmp_path / "out" / "front.csv")[0].keys()
    for row in rows(tmp_path / "out" / "schedules.csv"):
        times, step = (float(row["start"]), float(row["end"])), (row["job"], row["operation"])
        facts = {("Shaft", "1"): (0, 35), ("Flange", "1"): (5, 15), ("Flange", "2"): (30, 47.5)}
        assert times == facts[step] if step in facts else times[0] >= 40
    assert "=Rush ends Mon 1 Mar" in capsys.readouterr().out
    changes = rows(tmp_path / "out" / "changes.csv")
    assert [row["job"] for row in changes if row["change"] == "new"] == ["'=Rush"] * 2


@pytest.mark.parametrize(
    ("now", "progress", "cause"),
    [
        ("soon", None, "--now soon: write a date"),
        ("10:00", None, "--now 10:00: give the day too, like 2027-03-01T10:00"),
        ("2027-02-01", None, "before the plan's start"),
        ("40", "job,operation\nShaft,1\n", "progress.csv: a progress table needs the headers"),
        ("40", "job,operation,status\nShaft,9,done\n", "line 2: Shaft has no operation “9”"),
        ("40", "job,operation,status\nShaft,1,gone\n", "line 2: the status “gone” is not"),
        ("40", "job,operation,status,machine\nShaft,1,done,Oven\n", "there is no machine “Oven”"),
        ("40", "job,operation,status,remaining\nShaft,1,running,-1\n", "remaining: -1 is negative"),
        (
            "40",
            "job,operation,status\nShaft,1,not started\nShaft,2,done\n",
            "progress.csv: line 3: Shaft, operation 2: it is done, but operation 1 is not started",
        ),
    ],
)
def test_bad_input_is_named_and_nothing_is_written(replan, now, progress, cause, tmp_path, capsys):
    assert replan("--now", now, progress=progress) == 2
    assert cause in capsys.readouterr().err
    assert not (tmp_path / "out").exists()


def test_a_plan_that_is_over_is_written_as_it_went(replan, tmp_path, capsys):
    assert replan("--now", "15h") == 0
    assert "nothing is left to plan" in capsys.readouterr().err
    assert len(rows(tmp_path / "out" / "schedules.csv")) == 4


def test_python_replans_too():
    old = plan(workshop(start=MONDAY))
    progress = [{"job": "Shaft", "operation": 1, "status": "running", "remaining": 25}]
    result = fjsp.replan(
        old, datetime(2027, 3, 1, 6, 20), progress=progress, population=20, generations=2
    )
    assert result.front.recommended.ends[0] == 45
    assert result.front.recommended.figures["moved"] == 0


@needs_shared
def test_the_judge_accepts_a_replanned_order_book(tmp_path):
    subprocess.run([sys.executable, SHARED / "tools" / "orderbook.py", "20", tmp_path], check=True)
    shop, down = tmp_path / "shop.csv", tmp_path / "downtime.csv"
    changeovers = ["--changeovers", str(tmp_path / "changeovers.csv")]
    tables = [*changeovers, "--downtime", str(down)]
    assert main(["solve", str(shop), "--out", str(tmp_path / "0"), *tables, *QUICK]) == 0
    busiest = rows(tmp_path / "0" / "schedules.csv")[1]["machine"]
    down.write_text(f"{down.read_text(encoding='utf-8')}{busiest},400,900,down\n", encoding="utf-8")
    for day, now in enumerate(("400", "700")):
        old, new = str(tmp_path / str(day)), str(tmp_path / str(day + 1))
        assert (
            main(
                [
                    "replan",
                    old,
                    "--now",
                    now,
                    "--out",
                    new,
                    *tables,
                    "--shop",
                    str(shop),
                    "--frozen",
                    "4h",
                    *QUICK,
                ]
            )
            == 0
        )
        judge(shop, new, *tables)


def test_with_nothing_changed_nothing_moves_though_a_better_plan_exists():
    shop = fjsp.Shop.from_routes({name: [{"Mill": 1000}] for name in "ABC"})
    shop = edits.set_values(shop, Field.DUE, {0: 1000.0, 1: 3000.0, 2: 2000.0})
    old, quick = fjsp.Schedule.build(shop, [0, 0, 0], [0, 1000, 2000]), {"generations": 3}
    front = fjsp.replan(old, 500, **quick).front
    assert (front.recommended.figures["moved"], front.values[:, 3].min()) == (0, 0)
    sooner = edits.set_values(shop, Field.DUE, {2: 1900.0})
    assert fjsp.replan(old, 500, shop=sooner, **quick).front.recommended.figures["moved"] == 1


def test_python_keeps_a_plan_from_day_to_day(tmp_path):
    shop = fjsp.Shop.from_routes({name: [{"Mill": 10}] for name in "ABC"})
    fjsp.write_plan(fjsp.Schedule.build(shop, [0, 0, 0], [0, 10, 20]), tmp_path / "plan.fjsp")
    old = fjsp.read_plan(tmp_path / "plan.fjsp")
    result = fjsp.replan(old, 14, breakdown=("Mill", 14, 50), resume=True, generations=2)
    fjsp.write_plan(result.front.recommended, tmp_path / "plan.fjsp")
    assert fjsp.read_plan(tmp_path / "plan.fjsp").ends.tolist() == [10, 56, 66]
    with pytest.raises(fjsp.InputError, match="no machine “Saw”"):
        fjsp.replan(old, 14, breakdown=("Saw", 14, 50))


def test_python_reads_downtime_and_changeovers(tmp_path):
    tables = {
        "path": "job,operation,machine,time,family,carbon_rate,standby_rate\n"
        "A,1,M,10,red,1,0\nB,1,M,10,blue,1,0\n",
        "downtime": "machine,start,end\nM,0,100\n",
        "changeovers": "machine,from,to,time\nM,red,blue,5\nM,blue,red,7\n",
    }
    for name, text in tables.items():
        (tmp_path / f"{name}.csv").write_text(text, encoding="utf-8")
    shop = fjsp.read_shop(**{name: tmp_path / f"{name}.csv" for name in tables})
    assert fjsp.solve(shop, generations=2).front.fastest.makespan == 125


def test_a_machine_is_told_what_a_moved_operation_now_follows():
    shop = fjsp.Shop.from_routes({name: [{"Mill": 10}] for name in "ABCD"})
    old, new = (fjsp.Schedule.build(shop, [0] * 4, s) for s in ([0, 10, 20, 30], [20, 0, 10, 30]))
    assert machine_changes(new, old) == [
        ("Mill", "A", "1", "now after C, operation 1", 20, "", None)
    ]


def test_a_machine_is_told_of_interrupted_and_cancelled_work_which_is_no_move():
    old = booked_plan()
    fresh = edits.delete_jobs(old.shop, [3])
    result = fjsp.replan(old, 60, shop=fresh, breakdown=("Lathe 1", 60, 5000), generations=2)
    new = result.front.recommended
    lines = [(line.machine, line.job, line.change) for line in machine_changes(new, old)]
    assert ("Lathe 1", "WO-2", "to Lathe 2") in lines
    assert ("Lathe 2", "WO-2", "interrupted, starts again, from Lathe 1") in lines
    assert ("Bench", "WO-4", "no longer planned") in lines
    assert new.figures["moved"] == 0
    assert "none of 3 open operations moved" in replan_summary(new, old)


def test_an_export_may_drop_a_finished_feeder_whose_wait_still_runs(tmp_path):
    header = "job,operation,machine,time,wait,after\n"
    (tmp_path / "monday.csv").write_text(f"{header}Case,1,Oven,10,60,\nPump,1,Bench,5,,Case\n")
    (tmp_path / "tuesday.csv").write_text(f"{header}Pump,1,Bench,5,,Case\n")
    with pytest.warns(UserWarning, match="placeholder"):
        today = fjsp.solve(fjsp.read_shop(tmp_path / "monday.csv"), generations=1).front.fastest
    for now, remarks in ((20, 0), (30, 1)):
        with pytest.warns(UserWarning, match="placeholder|Case") as caught:
            front = fjsp.replan(today, now, shop=tmp_path / "tuesday.csv", generations=2).front
        assert sum("jobs come after Case" in str(each.message) for each in caught) == remarks
        assert [schedule.starts.tolist() for schedule in front] == [[70]]
        today = front.recommended


def test_dispatching_keeps_an_old_plan_that_still_holds():
    shop = one_press()
    old = fjsp.Schedule.build(shop, [0, 0, 0], [4, 2, 0])
    result = fjsp.replan(old, 0, algorithm="dispatch", rules=["edd"])
    assert result.front.recommended.starts.tolist() == [4, 2, 0]
