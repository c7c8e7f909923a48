"""The projection that a URL asks for, for the page and its downloads alike."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from components.projection_controls import SliderRange, ranges
from components.query import Query
from engine.advice.settings import UNUSED
from engine.forecasters.selection import with_group
from engine.forecasters.settings import MethodSettings
from engine.model_curve import ModelCurve
from engine.projection.basis import Basis
from engine.projection.exports import Export, Format
from engine.projection.plan import HarvestKind
from engine.projection.preparation import prepare
from engine.projection.settings import ProjectionSettings
from engine.projection.tables import last_catch
from pages.page import View
from workspace import start_numbers
from workspace.analyses import projection

PATH = "/projection"


@dataclass(frozen=True)
class ProjectionRequest:
    """Each part is worked out when first needed."""

    view: View

    def link(self, path: str = PATH, **changes: object) -> str:
        """An address with the same settings, but for the changes."""
        return self.view.link(path, **{**self.view.query.values, **changes})

    @property
    def advice_link(self) -> str:
        """The Advice page, with the settings that it shares."""
        names = {*ProjectionSettings.model_fields, *MethodSettings.model_fields} - UNUSED
        values = self.view.query.values
        shared = {name: values[name] for name in values if name in {*names, "methods", "bootstrap"}}
        first = values.get("first", "")
        return self.view.link(
            "/advice", **shared, intermediate=first if first and "rule" not in first else None
        )

    def changed(self, **changes: str) -> "ProjectionRequest":
        """The same request, but for the changes."""
        return ProjectionRequest(View(Query({**self.view.query.values, **changes})))

    @property
    def kind(self) -> HarvestKind:
        """What the slider sets."""
        return HarvestKind(self.view.query.choice("by", HarvestKind, HarvestKind.MULTIPLIER))

    @cached_property
    def plain(self) -> Basis:
        """The stock with default settings, which the controls can rely on whatever is typed."""
        return prepare(self.view.stored.stock, ProjectionSettings())

    @cached_property
    def span(self) -> SliderRange:
        """The slider's range."""
        return ranges(self.plain, last_catch(self.plain))[self.kind]

    @cached_property
    def settings(self) -> ProjectionSettings:
        """The URL's settings. The harvest is the first years' steps, and then the slider's."""
        query = self.view.query
        given = query.fields(ProjectionSettings)
        given["method_settings"] = MethodSettings(**query.fields(MethodSettings))
        key = query.text("bootstrap")
        given["start_numbers"] = start_numbers.kept(key) if key else None
        if self.view.stored.stock.at_age is not None:
            value = query.text(self.kind) or self.span.default
            given["harvest"] = f"{query.text('first')},{self.kind}:{value}"
        return ProjectionSettings(**given)

    def result(self, tables: Sequence[str]) -> projection.ProjectionResult:
        """The chosen methods under the harvest plan."""
        stock = self.view.stored.stock
        methods = self.view.query.several("methods", projection.compared_methods(stock))
        return projection.run(stock, self.settings, with_group(methods), tables)

    def export(self, to: str) -> Export:
        """The file for the method that the URL's `of` names."""
        query = self.view.query
        method = query.text("of") or projection.DEFAULT_METHOD
        curve = ModelCurve(**query.fields(ModelCurve) if to == Format.STOCK_SYNTHESIS else {})
        return projection.export(self.view.stored.stock, self.settings, method, to, curve)
