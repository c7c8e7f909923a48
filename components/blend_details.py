"""The blend's account of its own forecast, for the Forecast page."""

from dash import html
from dash.development.base_component import Component

from components.blocks import figure_card
from components.figures.blend import regime_name, shares_figure
from engine.forecasters.blend import Explanation
from engine.numbers import percent

_HELP = (
    "The forecast is a weighted average of past years. The long-term level is the weight that all "
    "years have alike, the current regime is the extra weight of recent years, and the last year "
    "is the extra weight of the newest estimate. SSB is the part that moves in proportion to the "
    "spawners: at 30%, a tenth less SSB means about 3% fewer recruits. Where there are surveys, "
    "their share is the part of the variance that they remove."
)


def blend_details(explanation: Explanation, subject: str = "blend") -> list[Component]:
    """A card with a sentence and the shares by year. `subject` names the saved figure."""
    caption = "SSB is held at its last known value."
    if not explanation.has_ssb:
        caption = "This stock has no SSB."
    elif not explanation.ssb_held:
        caption = (
            "SSB changes too much from year to year to be held at its last value, so it counts "
            "only in years whose parents are known."
        )
    if explanation.cycle:
        period, weight = explanation.cycle
        caption += f" Models with a cycle of {period} years have {percent(weight)} of the weight."
    if explanation.provisional:
        caption += " The last estimates are discounted, as later assessments will revise them."
    card = figure_card(
        "What the blend rests on", shares_figure(explanation), caption, subject, help_text=_HELP
    )
    card.children.insert(1, html.P(_finding(explanation), className="lead"))
    return [card]


def _finding(explanation: Explanation) -> str:
    shares = {
        "the long-term level": explanation.long_term,
        f"the {regime_name(explanation).lower()}": explanation.regime,
        f"the estimate for {explanation.years[0] - 1}": explanation.last_year,
    }
    if explanation.has_ssb:
        shares["SSB"] = explanation.ssb
    if explanation.surveys is not None:
        shares["the survey evidence"] = explanation.surveys
    ordered = sorted(shares, key=lambda name: -shares[name][0])
    *others, least = (f"{percent(shares[name][0])} on {name}" for name in ordered)
    finding = f"The forecast for {explanation.years[0]} rests {', '.join(others)} and {least}."
    if len(explanation.years) == 1:
        return finding
    most = max(shares, key=lambda name: shares[name][-1])
    return (
        f"{finding} In {explanation.years[-1]}, {most} counts most ({percent(shares[most][-1])})."
    )
