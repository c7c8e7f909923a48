"""What the detectors say of one stock, in sentences."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from components.findings import moved
from components.numbers import fixed, percent
from engine.curves.appraisal import SIGNIFICANCE
from engine.detectors.null import AGREEMENT, ANY
from engine.detectors.registry import DETECTORS
from engine.detectors.survey import YEARS_COMPARED, Survey

_COUNTS = ("no", "one", "two", "three", "four")


def spoken(items: Iterable[object]) -> str:
    """A list in a sentence: a, b and c."""
    *most, last = map(str, items)
    return f"{', '.join(most)} and {last}" if most else last


def agreement_finding(found: Survey) -> tuple[str, str]:
    """The date that most detectors share, and then what each one says."""
    ran, years = found.ran, found.history.years
    each = "; ".join(
        f"{DETECTORS[key].label}: {', '.join(map(str, detection.shifts)) or 'none'}"
        for key, detection in ran.items()
    )
    detail = f"Shifts by detector, each dated to the first year after it. {each}."
    if not found.groups:
        finding = f"None of the {_COUNTS[len(ran)]} detectors finds a shift"
        return f"{finding} from {years[0]} to {years[-1]}.", ""
    if not found.agreed:
        alone = [DETECTORS[key].label for key, detection in ran.items() if detection.shifts]
        if len(alone) == 1:
            return f"Only one detector, {alone[0]}, finds a shift.", detail
        return f"{_COUNTS[len(alone)].capitalize()} detectors find shifts, but none agree.", detail
    best, *others = found.agreed
    who = f"{_COUNTS[len(best.dates)].capitalize()} of {_COUNTS[len(ran)]}"
    if len(best.dates) == len(ran):
        who = f"All {_COUNTS[len(ran)]}" if len(ran) > 2 else "Both"
    when = f"{'in' if len(set(best.dates.values())) == 1 else 'around'} {best.year}"
    finding = (
        f"{who} detectors agree on a shift {when}, when recruitment "
        f"{moved(found.change(best.year))}."
    )
    lead = f"That compares the geometric means of up to {YEARS_COMPARED} years either side."
    if others:
        lead += f" At least two also agree on {spoken(sorted(group.year for group in others))}."
    return finding, f"{lead} {detail}"


def null_finding(table: pd.DataFrame, simulations: int) -> tuple[str, str]:
    """Whether autocorrelation alone could explain the result, and the figures that say so."""
    rows = table.set_index("detector")
    overall, together = rows.loc[ANY], rows.loc[AGREEMENT]
    series = (
        f"Of {simulations:,} simulated series with no shift and an autocorrelation of "
        f"{fixed(overall.null_rho)}"
    )
    alarms = f"some detector finds a shift in {percent(overall.false_alarm)}"
    if np.isnan(overall.p_value):
        return "Nothing here needs a shift to explain it.", f"{series}, {alarms}."
    evidence = f"{series}, {share(overall.p_value)} give as strong a result"
    if not np.isnan(together.p_value):
        agreeing = _COUNTS[int(together.strength)]
        evidence += f", {share(together.p_value)} have {agreeing} detectors agreeing"
    verdict = "Autocorrelation alone could well explain this."
    if overall.p_value <= SIGNIFICANCE:
        verdict = "Autocorrelation alone is unlikely to explain this."
    elif simulations < 99:
        verdict = "These are too few series to rule out chance."
    elif overall.p_value <= 2 * SIGNIFICANCE:
        verdict = "Autocorrelation alone cannot quite be ruled out."
    return verdict, f"{evidence}, and {alarms}."


def share(p: float) -> str:
    """A share as a percentage, with a decimal where it is small."""
    return f"{p:.1%}" if 0 < p < 0.1 else percent(p)
