import pytest
from msgspec.structs import replace

from fjsp_desktop.plugin_host import Kind, Registry
from fjsp_desktop.results import Settings
from fjsp_desktop.studies import Report, load_study, write_report
from fjsp_desktop.studies.planning.plugin_comparison import against_built_ins
from tests.studies.plans import COE, SBX, results_of, study_of, write_plan_text, write_plugin

TOP = "runs = 10\npopulation = 8\ngenerations = 4\n"
SOLVERS = COE + 'name = "mine"\n' + SBX + 'name = "obx"\n'
AHEAD, BEHIND, LEVEL = [1] * 9 + [9], [8] * 10, [5] * 10


@pytest.mark.parametrize(
    ("mine", "sentence"),
    [
        ({"a": AHEAD}, "is better than obx on this shop, in 9 of 10 runs."),
        ({"a": BEHIND}, "is worse than obx on this shop, in 10 of 10 runs."),
        ({"a": LEVEL}, "and obx did equally well on this shop, in every run."),
        (
            {"a": [4, 6] * 4 + [4, 5]},
            "is not clearly different from obx on this shop: "
            "it was ahead in 5 of 10 runs and behind in 4.",
        ),
        ({"a": AHEAD, "b": AHEAD}, "is better than obx on these 2 shops, in 18 of 20 runs."),
        ({"a": AHEAD, "b": LEVEL}, "is better than obx on 1 of 2 shops, in 9 of 20 runs."),
        (
            {"a": AHEAD, "b": BEHIND},
            "is better than obx on 1 of 2 shops and worse on 1: "
            "it was ahead in 9 of 20 runs and behind in 11.",
        ),
        ({"a": [None, *BEHIND[1:]]}, "is worse than obx on this shop, in 9 of 9 runs."),
    ],
)
def test_the_verdict_counts_runs_of_the_same_seed(tmp_path, mine, sentence):
    def front(trial):
        value = mine[trial.shop][trial.seed - 1] if trial.configuration == "mine" else 5
        return value and [[value] * 3]

    study = study_of(tmp_path, f"shops = {[f'{name}.csv' for name in mine]}\n{TOP}{SOLVERS}")
    report = Report(results_of(study, front))
    assert report.sections[0].verdicts == [f"mine {sentence}"]
    write_report(report, tmp_path / "out")
    assert f"mine {sentence}" in (tmp_path / "out" / "report.html").read_text("utf-8")


def test_several_rivals_are_summed_up_first(tmp_path):
    values = {"mine": 5, "slow": 9, "slower": 10, "fast": 1, "alike": 5}
    solvers = "".join(
        f'{SBX}name = "{n}"\nparameters.sbx.index = {i}\n' for i, n in enumerate(values, 1)
    )
    study = study_of(tmp_path, f'shops = ["a.csv"]\n{TOP}{solvers}')
    report = Report(results_of(study, lambda trial: [[values[trial.configuration]] * 3]))
    assert report.sections[0].verdicts[0] == (
        "In short, mine is better than slow and slower; worse than fast; "
        "not clearly different from alike."
    )


def compared(tmp_path, kind, name, chosen):
    registry = Registry.load(write_plugin(tmp_path / "plugins"))
    plan = replace(against_built_ins(registry.find(kind, name), registry, chosen), shops=("a.csv",))
    study = load_study(plan, write_plan_text(tmp_path), registry, print)
    return {name: each.settings for name, each in study.configurations.items()}


@pytest.mark.parametrize("algorithm", ["memetic", "nsga3-coe", "spea2"])
def test_a_crossover_is_compared_under_the_chosen_settings(tmp_path, algorithm):
    parameters = {"sbx.index": 5, "hype.samples": 100}
    chosen = Settings(
        algorithm=algorithm, mutation="per-gene", objectives=("max_load",), parameters=parameters
    )
    solvers = compared(tmp_path, Kind.CROSSOVER, "mine", chosen)
    assert list(solvers) == ["mine", "cx", "obx", "pbx", "ox", "pmx", "sbx"]
    assert solvers["sbx"].parameters["sbx.index"] == 5
    for name, each in solvers.items():
        assert (each.algorithm, each.crossovers, each.mutation) == (algorithm, (name,), "per-gene")
        assert (each.objectives, each.time_limit) == (("max_load",), None)


def test_a_mutation_keeps_the_chosen_crossovers_and_an_algorithm_its_own(tmp_path):
    chosen = Settings(algorithm="nsga3-coe", crossovers=("mine", "ox"), mutation="per-gene")
    solvers = compared(tmp_path, Kind.MUTATION, "swap-reassign", chosen)
    assert [(s.mutation, s.crossovers) for s in solvers.values()] == [
        ("swap-reassign", ("mine", "ox")),
        ("per-gene", ("mine", "ox")),
    ]
    first, *others = compared(tmp_path, Kind.ALGORITHM, "nsga2", chosen).values()
    assert (first.algorithm, first.crossovers, len(others)) == ("nsga2", ("obx",), 7)


@pytest.mark.parametrize(("rival", "is_said"), [(5, True), (6, False)])
def test_operators_that_no_run_tells_apart_get_advice(tmp_path, rival, is_said):
    solvers = 'solvers = [{name = "mine", crossover = "cx"}, {crossover = "obx"}]'
    study = study_of(tmp_path, f'shops = ["a.csv"]\n{TOP}{solvers}')
    results = results_of(study, lambda trial: [[5 if trial.configuration == "mine" else rival] * 3])
    assert ("memetic made no use of" in Report(results).sections[0].verdicts[-1]) == is_said


def test_an_operator_is_not_compared_in_dispatching_and_stale_parameters_are_left_out(tmp_path):
    parameters = {"mine.gone": 1, "atc.look_ahead": 3}
    chosen = Settings(algorithm="dispatch", rules=("atc",), parameters=parameters)
    own = compared(tmp_path, Kind.CROSSOVER, "mine", chosen)["mine"]
    assert (own.algorithm, own.rules, own.parameters["atc.look_ahead"]) == ("memetic", ("atc",), 3)
