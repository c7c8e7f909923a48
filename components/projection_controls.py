"""The Projection page's controls: the harvest with its slider, and the assumptions."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import dash_mantine_components as dmc
from dash import dcc, html

from components.blocks import aria, help_tip
from components.controls import Controls
from engine.numbers import rounded
from engine.projection.basis import Basis
from engine.projection.plan import HarvestKind
from engine.projection.settings import ProjectionDesign

KINDS = {
    HarvestKind.MULTIPLIER: "× recent F",
    HarvestKind.F: "F",
    HarvestKind.CATCH: "Catch",
    HarvestKind.RULE: "Rule",
}
DOUBTS = {"history": "Past revisions", "assessment": "The assessment's own", "none": "None"}
MAX_BOOTSTRAP_BYTES = 20 * 2**20
_DOUBT_HELP = (
    "Past revisions: as much as assessments have really been revised. The assessment's own: as its "
    "file states. None: only recruitment varies, as in other tools."
)
_FIRST_HELP = (
    "Steps for the first years, before the slider's value takes over: catch:25000,f:0.3. The "
    "kinds are multiplier, f, catch and rule."
)


@dataclass(frozen=True)
class SliderRange:
    """What a slider offers."""

    default: float
    highest: float
    label: str


def ranges(basis: Basis, last_catch: float) -> dict[HarvestKind, SliderRange]:
    """Each kind of harvest starts near the present, with room to go well beyond it."""

    def nice(value: float) -> float:
        return rounded(value, 2)

    recent, limit, max_f = (
        basis.fishery.recent_f,
        basis.references.f_limit.value,
        basis.settings.max_f,
    )
    top = min(nice(2.5 * max(recent, limit)), max_f)
    catch = nice(last_catch if last_catch > 0 else basis.references.blim.value / 10)
    unit = basis.stock.unit_of_catch[:20]
    return {
        HarvestKind.MULTIPLIER: SliderRange(
            1, min(3, int(10 * max_f / max(recent, 1e-9)) / 10), "Multiple"
        ),
        HarvestKind.F: SliderRange(min(nice(recent), top), top, "F"),
        HarvestKind.CATCH: SliderRange(
            catch, nice(3 * catch), f"Catch ({unit})" if unit else "Catch"
        ),
        HarvestKind.RULE: SliderRange(min(nice(limit), top), top, "Target F"),
    }


class ProjectionControls(Controls):
    """Adds the controls of a projection's own settings."""

    def doubt(self, chosen: str = ProjectionDesign().uncertainty) -> Any:
        """The source of doubt about the stock."""
        label = [ProjectionDesign.model_fields["uncertainty"].title, help_tip(_DOUBT_HELP)]
        return self.select("uncertainty", label, DOUBTS, chosen)

    def written(self, name: str, placeholder: str) -> Any:
        """A field of `ProjectionDesign` that is a span or a list."""
        field = ProjectionDesign.model_fields[name]
        return self.text(name, [field.title, help_tip(field.description or "")], "", placeholder)

    def harvest(self, kind: HarvestKind, span: SliderRange, beside: Sequence[Any]) -> Any:
        """The kind of harvest, and its value by slider or by number. projection.js joins them."""
        options: Any = [{"value": each.value, "label": label} for each, label in KINDS.items()]
        kinds = dmc.SegmentedControl(id="harvest-kind", data=options, value=kind.value)
        number = self.number(
            kind, span.label, int(span.default) if span.default % 1 == 0 else span.default, min=0
        )
        try:
            value = float(self.query.text(kind) or span.default)
        except ValueError:
            value = span.default
        slider = dmc.Slider(
            id="harvest-slider",
            min=0,
            max=span.highest,
            step=float(f"{span.highest / 100:.0e}"),
            value=value if 0 <= value <= span.highest else span.highest,
            updatemode="drag",
            label=None,
            thumbLabel=span.label,
        )
        chooser = html.Div(kinds, role="group", **aria(label="Kind of harvest"))
        return html.Div(
            [
                html.Div([html.Span("Harvest", className="caption"), chooser]),
                html.Div(slider, className="slider"),
                number,
                dcc.Store(id="harvest-number", data=getattr(number, "id", None)),
                *beside,
                self.text("first", ["First years", help_tip(_FIRST_HELP)], "", "catch:25000"),
            ],
            className="fields harvest",
        )

    def points(self, values: Mapping[str, float | str]) -> list[Any]:
        """Optional numbers of `ProjectionDesign`, each showing what applies while it is blank."""
        fields = ProjectionDesign.model_fields
        return [
            self.number(
                name,
                [fields[name].title, help_tip(fields[name].description or "")],
                None,
                placeholder=value if isinstance(value, str) else f"{rounded(value, 4):.12g}",
            )
            for name, value in values.items()
        ]


def bootstrap_control(remove_link: str | None) -> Any:
    """A button that takes a file of starting numbers, or a link that drops the one in use."""
    if remove_link:
        return html.A("Remove the bootstrap", href=remove_link, className="download")
    explanation = (
        "Numbers at the start of the first projected year: a row a replicate and a column an age, "
        "as in an AGEPRO .BSN file."
    )
    button = html.Button("Use a bootstrap file", className="download")
    upload = dcc.Upload(button, id="bootstrap-file")
    return html.Div([upload, help_tip(explanation)], className="bootstrap")
