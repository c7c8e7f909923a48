"""The rows of a table whose author has not chosen any."""

import numpy as np

from engine.advice.options import Option, parse_options
from engine.advice.terms import Terms


def options_of(terms: Terms) -> tuple[Option, ...]:
    """The rows that were asked for, or else the standard ones."""
    return parse_options(terms.settings.options or standard_options(terms))


def standard_options(terms: Terms) -> list[str]:
    """ICES's rows, as far as stated reference points allow. With no FMSY, status quo leads."""
    points, settings = terms.points, terms.settings
    has_trigger = "btrigger" in points or "bpa" in points
    has_status_quo = not np.isnan(terms.status_quo)

    def stated(target: str, *names: str) -> list[str]:
        return [f"{target}:{name}" for name in names if name in points]

    rows = ["msy"] if "fmsy" in points and has_trigger else []
    rows += stated("f", "fmsy")
    if not rows and has_status_quo and terms.status_quo > 0:
        multiples = (0.5, 0.75, 1.25, 1.5)
        possible = [each for each in multiples if each * terms.status_quo <= settings.max_f]
        rows += ["f:status_quo", *(f"multiplier:{each}" for each in possible)]
    rows += stated("f", "fmsy_lower", "fmsy_upper")
    rows += stated("rule", "fmsy_lower") if has_trigger else []
    rows += ["f:0", *stated("f", "fpa", "flim"), *stated("ssb_next", "blim", "bpa", "btrigger")]
    # Where fishing precedes spawning it lowers both years' SSB, and may never make them equal.
    rows += [] if terms.fishes_before_spawning(terms.advice_year) else ["ssb_change:0"]
    repeats_status_quo = "f:status_quo" in rows and settings.intermediate in (None, "status_quo")
    if (terms.intermediate or terms.has_history) and not repeats_status_quo:
        rows += ["f:intermediate"]
    if settings.tac:
        rows += ["tac_change:-15", "tac_change:0", "tac_change:15"]
    if settings.last_advice:
        rows += ["advice_change:-20", "advice_change:25"]
    return rows
