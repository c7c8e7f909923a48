"""What a table of catch options says, in plain words."""

import numpy as np
import pandas as pd

from engine.advice.options import Option
from engine.advice.tables import MethodAdvice
from engine.advice.terms import Terms
from engine.assumption import GROUP
from engine.forecast import OK
from engine.numbers import between, ices, percent, risk, whole
from engine.projection.findings import left_out
from engine.projection.plan import HarvestKind
from engine.projection.plausibility import flagged

# The highest over the lowest, less 1, that earns each word. Plans often limit a change to 15%.
SLIGHT, LARGE = 0.05, 0.15


def catch_in_words(terms: Terms, text: str) -> str:
    """A catch with its unit."""
    return f"{text} {terms.stock.unit_of_catch}".rstrip()


def ssb_in_words(terms: Terms, text: str) -> str:
    """An SSB with its unit."""
    return f"{text} {terms.stock.ssb_unit}".rstrip()


def headline(advice: MethodAdvice) -> str:
    """The first option's catch."""
    terms, option = advice.outlook.terms, advice.options[0]
    cells = advice.cells(option)
    catch = f"a catch of {catch_in_words(terms, whole(cells['catch']))}"
    changes = {"the last advice": cells["advice_change"], "the TAC": cells["tac_change"]}
    against = [_against(change, name) for name, change in changes.items() if np.isfinite(change)]
    gives = f"{catch} in {terms.advice_year}" + (f", {against[0]}" if against else "")
    if cells["catch"] == 0:
        gives = f"zero catch in {terms.advice_year}"
    if option.target.sets_catch and cells["catch"]:
        return f"A{gives[1:]}{',' if against else ''} means an F of {ices(cells['f'])}."
    label = "The MSY approach" if cells["label"] == "MSY approach" else cells["label"]
    return f"{label} gives {gives}."


def _against(change: float, name: str) -> str:
    if abs(change) < 0.05:
        return f"the same as {name}"
    return f"{ices(abs(change))}% {'above' if change > 0 else 'below'} {name}"


def consequence(advice: MethodAdvice) -> str:
    """The SSB that the first option leaves, and its risk."""
    terms, cells = advice.outlook.terms, advice.cells(advice.options[0])
    ssb = ssb_in_words(terms, whole(cells["ssb_next"]))
    text = (
        f"With {_recruitment(advice)}, F is {ices(cells['f'])} and SSB in "
        f"{terms.advice_year + 1} is {ssb}"
    )
    if np.isfinite(cells["p_below_blim"]):
        limit = "Blim" if "blim" in terms.points else "the lowest on record"
        text += f". The risk that it is below {limit} is {risk(cells['p_below_blim'])}"
    return f"{text}. {cells['note']}".strip()


def _recruitment(advice: MethodAdvice) -> str:
    if advice.method.key == GROUP:
        return advice.method.name_in_text
    return (
        "recruitment as given"
        if advice.outlook.is_typed
        else f"recruitment by {advice.method.label}"
    )


def assumed_share(advice: MethodAdvice) -> str:
    """How much of the first option rests on fish that nobody has counted."""
    year, cells = advice.outlook.terms.advice_year, advice.cells(advice.options[0])
    catch = (
        f"{percent(cells['catch_assumed'])} of the catch in {year} and " if cells["catch"] else ""
    )
    return (
        f"Assumed year classes make {catch}{percent(cells['ssb_next_assumed'])} of SSB in "
        f"{year + 1}."
    )


def choice_matters(terms: Terms, option: Option, by_method: pd.DataFrame) -> str:
    """In one sentence, whether the recruitment assumption changes the first option."""
    made = by_method[by_method["status"] == OK]
    rows, without = made[~flagged(made)], left_out(int(flagged(made).sum()))
    if len(rows) < 2:
        return f"One recruitment assumption cannot show whether the choice matters.{without}"
    catch, ssb, year = rows["catch"].tolist(), rows["ssb_next"].tolist(), terms.advice_year
    ssbs = f"SSB in {year + 1} is {ssb_in_words(terms, between(ssb, whole))}"
    catches = f"the catch in {year} is {catch_in_words(terms, between(catch, whole))}"
    gap, ssb_gap = _gap(catch), _gap(ssb)
    if gap > SLIGHT:
        verdict = "matters" if gap > LARGE else "matters somewhat"
    elif ssb_gap > (SLIGHT if option.target.sets_catch else LARGE):
        verdict = "matters to the SSB that is left, but hardly to the catch"
    else:
        verdict = "hardly matters"
    return (
        f"The recruitment assumption {verdict}: across {len(rows)} assumptions, {catches}, "
        f"and {ssbs}.{without}"
    )


def _gap(values: list[float]) -> float:
    low, high = min(values), max(values)
    return high / low - 1 if low > 0 else np.inf if high > 0 else 0


def risk_meaning(advice: MethodAdvice) -> str:
    """What a row's risk is of, and what it allows for. Nothing, if there are no risks."""
    terms, outlook = advice.outlook.terms, advice.outlook
    if np.isnan(terms.limit("blim")):
        return ""
    given = any(step.kind is HarvestKind.CATCH for step in outlook.intermediate)
    taken = "the intermediate catch and the row's catch" if given else "the row's catch"
    return (
        f"A risk is of SSB in {terms.advice_year + 1}, when every path takes {taken}. "
        f"{outlook.projector.basis.doubt.described(not outlook.is_typed)}"
    )
