"""Which remembered settings still hold when a stock is assessed again."""

from collections.abc import Mapping

from engine.advice.options import Target, parse_options

_OF_ONE_YEAR = ("tac", "last_advice", "advice_year", "mohns_rho", "discard_rate")
_COUNTS = tuple(map(str, range(100)))
# These hold as rules, but not as an F, a catch or a range of years.
_RULES = {
    "intermediate": ("none",),
    "status_quo": ("last",),
    "biology_years": _COUNTS,
    "selectivity_years": _COUNTS,
}
_NEEDS_THEM = (Target.TAC_CHANGE, Target.ADVICE_CHANGE, Target.CATCH)


def for_another_year(remembered: Mapping[str, str]) -> dict[str, str]:
    """What carries over to the next assessment: conventions, but no year's catch, TAC or F."""
    kept = {name: text for name, text in remembered.items() if name not in _OF_ONE_YEAR}
    for name, rules in _RULES.items():
        if kept.get(name) not in rules:
            kept.pop(name, None)
    if options := kept.pop("options", ""):
        rows = [str(each) for each in parse_options(options) if each.target not in _NEEDS_THEM]
        kept |= {"options": ",".join(rows)} if rows else {}
    return kept
