"""A comparison's outcome in plain sentences: its first solver against each of the others."""

import numpy as np

from fjsp_desktop.results.wording import counted, exact, joined
from fjsp_desktop.studies.report.scores import Scores
from fjsp_desktop.studies.report.statistics import TIE_DECIMALS, ComparisonResult

_CLAIMS = {
    (True, False): "better than",
    (False, True): "worse than",
    (True, True): "better on some shops and worse on others than",
    (False, False): "not clearly different from",
}
"""By whether the first solver wins on any shop, and whether it loses on any."""


def verdicts(result: ComparisonResult, scores: Scores) -> list[str]:
    """A sentence for each rival, like "mine is better than obx on this shop, in 9 of 10 runs".

    "Better" and "worse" follow the table's significance test. The count compares the runs that
    have the same shop and seed. With several rivals, one sentence that sums them up comes first.
    """
    first, *rivals = result.comparison.headings
    sentences = {r: text for r in rivals if (text := _sentence(result, scores, first, r))}
    summary = [_summary(result, first, list(sentences))] if len(sentences) > 1 else []
    return [*summary, *sentences.values(), *_why_all_tie(result, scores)]


def _why_all_tie(result: ComparisonResult, scores: Scores) -> list[str]:
    """Advice for variants of one algorithm that no run tells apart."""
    first, *rivals = names = result.comparison.headings
    algorithm, *others = {scores.study.configurations[name].settings.algorithm for name in names}
    leads = [lead for rival in rivals for lead in _leads(result, scores, first, rival)]
    if others or result.is_exact or not leads or any(leads):
        return []
    cause = f"the shop is too easy, or {algorithm} made no use of what differs between them"
    return [f"No run tells them apart: {cause}. Try another shop or algorithm."]


def _summary(result: ComparisonResult, first: str, rivals: list[str]) -> str:
    groups: dict[str, list[str]] = {claim: [] for claim in _CLAIMS.values()}
    for rival in rivals:
        losses, ties, wins = result.verdicts(rival)
        where = f" (on {wins + losses} of {wins + losses + ties} shops)"
        name = result.comparison.headings[rival] + where * bool(ties and bool(wins) != bool(losses))
        groups[_CLAIMS[wins > 0, losses > 0]].append(name)
    if result.is_exact:
        groups["as good as"] = groups.pop(_CLAIMS[False, False])
    parts = [f"{claim} {joined(names, len(names))}" for claim, names in groups.items() if names]
    by = f"by {_figure_name(result)}, " if result.measure.is_objective else ""
    return f"In short, {by}{result.comparison.headings[first]} is {'; '.join(parts)}."


def _figure_name(result: ComparisonResult) -> str:
    label = result.measure.label
    return label if label[1:2].isupper() else label[:1].lower() + label[1:]


def _exact_sentence(result: ComparisonResult, first: str, rival: str) -> str:
    """For two solvers whose single runs say all: the figures, or on several shops the count."""
    own, other = (result.comparison.headings[name] for name in (first, rival))
    losses, ties, wins = result.verdicts(rival)
    if (count := wins + ties + losses) > 1:
        split = f"{wins} of {count} shops, worse on {losses} and equal on {ties}"
        return f"By {_figure_name(result)}, {own} is better than {other} on {split}."
    shop = next(s for s in result.shops if {(s, first), (s, rival)} <= result.summaries.keys())
    figures = " against ".join(exact(result.summaries[shop, n].mean) for n in (first, rival))
    claim = _CLAIMS[wins > 0, losses > 0] if wins + losses else "as good as"
    where = shop if len(result.shops) > 1 else "this shop"
    return f"{own} is {claim} {other} on {where}: {_figure_name(result)} {figures}."


def _sentence(result: ComparisonResult, scores: Scores, first: str, rival: str) -> str:
    shops = result.verdicts(rival)
    leads = _leads(result, scores, first, rival)
    if not (shops and leads):
        return ""
    if all(scores.study.configurations[name].is_deterministic for name in (first, rival)):
        return _exact_sentence(result, first, rival)
    own, other = (result.comparison.headings[name] for name in (first, rival))
    ahead, behind = sum(lead > 0 for lead in leads), sum(lead < 0 for lead in leads)
    runs, count = f"of {counted(len(leads), 'run')}", sum(shops)
    everywhere = f"these {count} shops" if count > 1 else "this shop"
    if count == 1 < len(result.shops):
        everywhere = "the one shop that both have run"
    if not ahead + behind:
        return f"{own} and {other} did equally well on {everywhere}, in every run."
    tally = f"it was ahead in {ahead:,} {runs} and behind in {behind:,}"
    losses, _, wins = shops  # They are counted from the rival's side.
    if wins and losses:
        split = f"{wins} of {count} shops and worse on {losses}"
        return f"{own} is better than {other} on {split}: {tally}."
    if not wins + losses:
        return f"{own} is not clearly different from {other} on {everywhere}: {tally}."
    where = everywhere if wins + losses == count else f"{wins + losses} of {count} shops"
    claim, times = ("better", ahead) if wins else ("worse", behind)
    return f"{own} is {claim} than {other} on {where}, in {times:,} {runs}."


def _leads(result: ComparisonResult, scores: Scores, first: str, rival: str) -> list[float]:
    """By how much the first solver is ahead, for each shop and seed that both have run."""
    values, leads = scores.values[result.measure.name], []
    for shop in result.shops:
        own, other = (
            dict(zip(scores.runs.get((shop, name), ()), values.get((shop, name), ()), strict=True))
            for name in (first, rival)
        )
        leads += [float(np.round(own[s] - other[s], TIE_DECIMALS)) for s in own if s in other]
    return leads if result.measure.higher_is_better else [-lead for lead in leads]
