"""How to read a run, and where AGEPRO 4.25 would give other numbers for the same file.

We depart from AGEPRO only where its result contradicts what the file says.
"""

from engine.agepro.case import Case, Target

MARKOV, FIXED = 1, 20


def conventions(case: Case) -> list[str]:
    """The units, and the years under which recruits stand."""
    unit = f"{case.recruit_factor:,.10g} fish"
    notes = [f"Recruitment is by year class, in units of {unit}; biomass and catch are in tonnes."]
    if case.ages[0] > 1:
        notes.append(f"As in AGEPRO, recruits of age {case.ages[0]} come from last year's SSB.")
    if case.ages[0] > 0 and case.models[0].number == FIXED:
        notes.append("AGEPRO lists the recruits of model 20 a year later, when they enter.")
    return notes


def differences(case: Case) -> list[str]:
    """A sentence for each way in which this case's results differ from AGEPRO's."""
    found = []
    if any(model.number == MARKOV for model in case.models):
        found.append(
            "in the Markov model it does not step through the classes of SSB, and can draw from "
            "the lowest whatever the SSB. Here each path draws from its own class."
        )
    if case.ages[0] == 0:
        found.append(
            "after the first year it never adds recruits of age 0 to the stock, so its SSB is "
            "lower. Here they come from the same year's SSB, and are fished that year."
        )
    if "discard" in case.inputs and case.harvest.shape[1] > 1:
        found.append(
            "it gives every fleet the discard fraction of all fleets together, which changes the "
            "landings and the F of a quota. Here each fleet discards its own fraction."
        )
    if case.rebuilding and case.targets[0] is Target.F and case.harvest[0].any():
        found.append(
            "its search for the rebuilding F takes the first year as unfished, so its "
            "projection can miss the target. Here the search includes that year's F."
        )
    return [f"AGEPRO 4.25 gives other results: {each}" for each in found]
