"""Each option's fishing in the advice year, solved where its target is an SSB."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache

import numpy as np
from scipy.optimize import brentq

from engine.advice.options import POINTS, STATUS_QUO, YEAR_BEFORE, Option, Target
from engine.advice.outlook import NO_FISHING, Outlook, Run, status_quo_for
from engine.advice.settings import NEXT_F_RULES
from engine.advice.terms import Terms
from engine.errors import InputError
from engine.numbers import brief, whole
from engine.projection.harvest import falls_short
from engine.projection.plan import HarvestKind, Step

FIRST_GUESS = 0.5
TOLERANCE = 1e-12


@dataclass(frozen=True, eq=False)
class Row:
    """An option's central run. `note` says why it is not what was asked for."""

    option: Option
    run: Run
    # The fishing of the year after the advice year.
    after: Step
    note: str = ""

    def central(self, quantity: str, later: int = 0) -> float:
        """A quantity in the advice year, or so many years `later`."""
        return self.run.central(quantity, self.run.terms.advice_year + later)


def solve(outlook: Outlook, option: Option) -> Row:
    """A target that cannot be reached gives zero catch, and a note."""
    terms, target = outlook.terms, option.target
    value = _value(outlook, option)
    if target.sets_catch:
        catch = value if target is Target.CATCH else (1 + value / 100) * _base(outlook, option)
        return _for_catch(outlook, option, catch)
    if target is Target.MULTIPLIER:
        return _at_f(outlook, option, value * status_quo_for(terms, f"the option {option.key}"))
    if target is Target.F:
        return _at_f(outlook, option, value)
    if target is Target.RULE:
        return _by_rule(outlook, option, value)
    if target is Target.MSY:
        return _above_blim(outlook, _by_rule(outlook, option, value))
    return _for_ssb(outlook, option, target, value)


def year_before(outlook: Outlook, quantity: str) -> float:
    """The `f` or `catch` of the year before the advice year, or NaN."""
    terms = outlook.terms
    if not terms.intermediate:
        return terms.last_assessed(quantity)
    return outlook.central().central(quantity, terms.advice_year - 1)


def _value(outlook: Outlook, option: Option) -> float:
    terms, value = outlook.terms, option.value
    if not isinstance(value, str):
        return value
    if value == STATUS_QUO:
        return status_quo_for(terms, f"the option {option.key}")
    if value == YEAR_BEFORE:
        return _known(terms, option, year_before(outlook, "f"), f"F in {terms.advice_year - 1}")
    wanted = f"{POINTS[value]} (--{value.replace('_', '-')})"
    return _known(terms, option, terms.points.get(value), wanted)


def _base(outlook: Outlook, option: Option) -> float:
    terms = outlook.terms
    if option.target is Target.TAC_CHANGE:
        return _known(terms, option, terms.settings.tac, "the TAC (--tac)")
    if option.target is Target.ADVICE_CHANGE:
        return _known(terms, option, terms.settings.last_advice, "the last advice (--last-advice)")
    catch = year_before(outlook, "catch")
    return _known(terms, option, catch, f"the catch of {terms.advice_year - 1}")


def _known(terms: Terms, option: Option, value: float | None, wanted: str) -> float:
    if value is None or np.isnan(value):
        raise InputError(f"{terms.stock.name}: the option {option.key} needs {wanted}.")
    return value


def _after(terms: Terms, option: Option, f: float, closed: bool) -> Step:
    """The next year's F, which counts only where some of it comes before spawning."""
    rule = terms.next_f
    if not terms.fishes_before_spawning(terms.advice_year + 1):
        return NO_FISHING
    if rule not in NEXT_F_RULES:
        return Step(HarvestKind.F, float(rule))
    sets_f = option.target in (Target.F, Target.MULTIPLIER, Target.MSY, Target.RULE)
    if closed or rule == "repeat" or (rule == "repeat_f" and sets_f):
        return Step(HarvestKind.F, f)
    return Step(HarvestKind.F, terms.status_quo)


def _at_f(outlook: Outlook, option: Option, f: float, closes: bool = True) -> Row:
    """With `closes`, a fishery that is closed stays so in the next year."""
    after = _after(outlook.terms, option, f, closes and f == 0)
    return Row(option, outlook.central(Step(HarvestKind.F, f), after), after)


def _zero_catch(outlook: Outlook, option: Option, reason: str) -> Row:
    return replace(_at_f(outlook, option, 0), note=f"Zero catch, because {reason}.")


def _for_catch(outlook: Outlook, option: Option, catch: float) -> Row:
    terms, step = outlook.terms, Step(HarvestKind.CATCH, catch)
    alone = outlook.central(step)
    most, f = (alone.central(name, terms.advice_year) for name in ("catch", "f"))
    if falls_short(np.array(most), catch):
        reason = f"{whole(catch)} cannot be taken: the highest F, {brief(f)}, takes {whole(most)}"
        return _zero_catch(outlook, option, reason)
    after = _after(terms, option, f, catch == 0)
    return Row(option, outlook.central(step, after), after)


def _by_rule(outlook: Outlook, option: Option, f_target: float) -> Row:
    """F = `f_target` min(1, SSB / MSY Btrigger), with the SSB that this F itself leaves."""
    terms = outlook.terms
    trigger = terms.points.get("btrigger") or terms.points.get("bpa")
    trigger = _known(terms, option, trigger, "MSY Btrigger (--btrigger)")

    def wanted(f: float) -> float:
        ssb = outlook.central(Step(HarvestKind.F, f)).central("ssb", terms.advice_year)
        return f_target * min(1, ssb / trigger)

    f = wanted(f_target)
    if f < f_target and terms.fishes_before_spawning(terms.advice_year):
        f = float(brentq(lambda f: wanted(f) - f, 0, f_target, xtol=TOLERANCE))
    return _at_f(outlook, option, f)


def _above_blim(outlook: Outlook, row: Row) -> Row:
    """The MSY approach takes no more than leaves Blim in the year after the advice year."""
    blim = outlook.terms.points.get("blim", 0)
    if row.central("ssb", 1) >= blim:
        return row
    lowered = _for_ssb(outlook, row.option, Target.SSB_NEXT, blim)
    reason = f"The MSY rule's F of {brief(row.central('f'))} would leave SSB below Blim."
    return replace(lowered, note=f"{reason} {lowered.note or 'This catch leaves it at Blim.'}")


def _for_ssb(outlook: Outlook, option: Option, target: Target, value: float) -> Row:
    terms, max_f = outlook.terms, outlook.terms.settings.max_f
    later = int(target is not Target.SSB)
    year = terms.advice_year + later
    if not later and not terms.fishes_before_spawning(year):
        reason = f"the fish spawn before any are caught in {year}, so no catch changes that SSB"
        return _zero_catch(outlook, option, reason)

    @cache
    def fished(f: float) -> Row:
        return _at_f(outlook, option, f, closes=False)

    def aim(row: Row) -> float:
        return row.central("ssb") * (1 + value / 100) if target is Target.SSB_CHANGE else value

    def surplus(f: float) -> float:
        return fished(f).central("ssb", later) - aim(fished(f))

    def missed(f: float, fishing: str) -> Row:
        ssb, wanted = fished(f).central("ssb", later), aim(fished(f))
        side = "below" if ssb < wanted else "above"
        reason = f"even with {fishing}, SSB in {year} is {whole(ssb)}, {side} {whole(wanted)}"
        return _zero_catch(outlook, option, reason)

    if surplus(0.0) < 0:
        after = fished(0.0).after.value if later else 0
        then = f" and an F of {brief(after)} in {year}" if after else ""
        row = missed(0.0, f"no fishing in {terms.advice_year}{then}")
        closed = (
            f" The row has no fishing in {year} either." if after and not row.after.value else ""
        )
        return replace(row, note=row.note + closed)
    f = _root(surplus, max_f)
    return missed(max_f, f"the highest F, {brief(max_f)}") if f is None else fished(f)


def _root(surplus: Callable[[float], float], max_f: float) -> float | None:
    """The first F from zero at which the surplus is used up, if there is one."""
    low, high = 0.0, min(FIRST_GUESS, max_f)
    while surplus(high) > 0:
        if high == max_f:
            return None
        low, high = high, min(2 * high, max_f)
    return float(brentq(surplus, low, high, xtol=TOLERANCE))
