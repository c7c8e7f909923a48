"""Whether following a forecast would have paid one user, and how sure that is."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from engine.numbers import brief, percent
from engine.value.contingency import Contingency
from engine.value.settings import Stakes
from engine.value.skill import KEYS, contingency

FEW_FORECASTS = 20
DECISION_COLUMNS = ("event", "cost", "loss", "value", "saving", "p_positive", "verdict")


@dataclass(frozen=True)
class Decision:
    """`saving` is a year's, against the cheaper of always and never protecting.

    `p_positive` is the posterior probability that following the forecast pays in the long run.
    The numbers are NaN where the record cannot tell, and the `verdict` then says why.
    """

    value: float
    saving: float
    p_positive: float
    verdict: str


def decide(table: Contingency, stakes: Stakes, horizon: int = 1, seed: int = 1) -> Decision:
    """Judge the rule "protect whenever the event is the most likely tercile"."""
    event = f"{stakes.event} recruitment"
    if reason := _no_verdict(table, stakes, event):
        return Decision(np.nan, np.nan, np.nan, reason)
    ratio, n = np.array([stakes.cost / stakes.loss]), table.n
    always, never = n * stakes.cost, table.events * stakes.loss
    saving = (min(always, never) - table.warnings * stakes.cost - table.misses * stakes.loss) / n
    saving = 0.0 if abs(saving) < 1e-12 * stakes.cost else saving
    chance = float((table.posterior_value(ratio, seed) > 0).mean())
    habit = f"{'always' if always < never else 'never'} protecting"
    if saving > 0:
        past = f"would have paid, saving {brief(saving)} a year against {habit}"
    elif saving < 0:
        past = f"would not have paid, costing {brief(-saving)} a year more than {habit}"
    else:
        past = f"would have done no better than {habit}"
    value = float(table.value(ratio)[0])
    if not table.informative:
        often = "every one" if table.warnings else "none"
        blind = f"it called that in {often} of {n} years, which says nothing of the long run"
        return Decision(
            value, saving, np.nan, f"Following this forecast of {event} {past}: {blind}."
        )
    odds = "over 99%" if chance > 0.99 else "under 1%" if chance < 0.01 else percent(chance)
    doubts = []
    if n < FEW_FORECASTS:
        doubts.append(f"{n} forecasts are too few to be sure")
    if horizon > 1:
        doubts.append("overlapping forecasts make that look surer than it is")
    doubt = f", but {' and '.join(doubts)}" if doubts else f", on {n} forecasts"
    verdict = (
        f"Following this forecast of {event} {past}; the chance that it pays in the long run is "
        f"{odds}{doubt}."
    )
    return Decision(value, saving, chance, verdict)


def decision_table(calls: pd.DataFrame, stakes: Stakes, seed: int = 1) -> pd.DataFrame:
    """A row per stock, method and horizon."""
    rows = []
    for keys, own in calls.groupby(KEYS, sort=False):
        made = decide(contingency(own, stakes.event), stakes, own["horizon"].iloc[0], seed)
        rows.append((*keys, stakes.event, stakes.cost, stakes.loss, *vars(made).values()))
    return pd.DataFrame(rows, columns=[*KEYS, *DECISION_COLUMNS])


def _no_verdict(table: Contingency, stakes: Stakes, event: str) -> str:
    if stakes.cost >= stakes.loss:
        return "Protecting costs at least as much as the loss, so no forecast can make it pay."
    if table.n == 0:
        return "No forecast could be made, so there is no record to judge."
    if not table.testable:
        often = "every one" if table.events else "none"
        return (
            f"{event.capitalize()} came in {often} of the years forecast ({table.n}), so they "
            "are too few to show whether following this forecast pays."
        )
    return ""
