from dataclasses import replace

import pytest

from fjsp_desktop.model import FIELDS, InputError
from fjsp_desktop.model.fields import Scope
from fjsp_desktop.studies import StudyRunner, read_plan
from fjsp_desktop.studies.planning.form_plan import FormPlan, with_absolute_paths
from fjsp_desktop.studies.planning.run_keys import shop_digest
from tests.shops import real_shop
from tests.studies.plans import COE, study_of

PLAN = 'shops = ["paint*.csv"]\nchangeovers = "paint-rules.csv"\nruns = 1\ngenerations = 3\n' + COE


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "paint.csv").write_text(
        "job,operation,machine,time,family,setup\n"
        "A,1,Booth,20,red,10\nB,1,Booth,5,red,10\nC,1,Booth,30,blue,15\n"
    )
    return tmp_path


def write_rules(folder, *rows):
    (folder / "paint-rules.csv").write_text("\n".join(["machine,from,to,time", *rows]))


def test_a_plans_changeovers_count_and_a_change_to_them_makes_the_runs_again(folder):
    for rows, makespan in ((["*,red,blue,40"], 80), (["*,red,blue,40", "*,blue,red,25"], 95)):
        write_rules(folder, *rows)
        results = StudyRunner(folder / "out", 1).run(study_of(folder, PLAN))
        (run,) = results.records.values()
        assert (results.reused, run.final.points[:, 0].min()) == (0, makespan)


def test_a_bad_changeover_names_the_plan_the_shop_and_the_file(folder):
    write_rules(folder, "Oven,red,blue,40")
    with pytest.raises(InputError, match=r"plan.toml: for paint.csv: .*paint-rules.csv: .*Oven"):
        study_of(folder, PLAN)


def test_the_form_saves_a_plan_elsewhere_with_the_same_changeovers(folder):
    write_rules(folder, "*,red,blue,40")
    keys, path = study_of(folder, PLAN).trials, folder / "plan.toml"
    FormPlan(with_absolute_paths(read_plan(path), path)).save(folder / "other" / "plan.toml")
    saved = (folder / "other" / "plan.toml").read_text("utf-8")
    assert study_of(folder / "other", saved).trials == keys


@pytest.mark.parametrize("spec", FIELDS.values(), ids=map(str, FIELDS))
def test_every_field_of_a_shop_is_part_of_the_key(spec):
    shop = real_shop(1)

    def changed(first, *others):
        value = (77.0,) * len(shop.machines) if spec.scope == Scope.OPTION else 77.0
        return replace(first, **{spec.attribute: value}), *others

    if spec.scope == Scope.MACHINE:
        other = replace(shop, machines=changed(*shop.machines))
    elif spec.scope == Scope.JOB:
        other = replace(shop, jobs=changed(*shop.jobs))
    else:
        job = replace(shop.jobs[0], operations=changed(*shop.jobs[0].operations))
        other = replace(shop, jobs=(job, *shop.jobs[1:]))
    assert shop_digest(real_shop(1)) == shop_digest(shop) != shop_digest(other)


def test_a_plans_downtime_is_added_to_its_shops(folder):
    write_rules(folder, "*,red,blue,40")
    (folder / "paint-stops.csv").write_text("machine,start,end\nBooth,5,9\n")
    (shop,) = study_of(folder, 'downtime = "paint-stops.csv"\n' + PLAN).shops.values()
    assert [(span.start, span.end) for span in shop.closed[0]] == [(5, 9)]
