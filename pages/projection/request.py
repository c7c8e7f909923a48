"""The projection that a URL asks for, for the page and its downloads alike."""

from dataclasses import dataclass
from functools import cached_property

from components.projection_controls import SliderRange, ranges
from components.query import Query
from engine.forecast import OK
from engine.forecasters.registry import METHODS, methods_for
from engine.forecasters.settings import MethodSettings
from engine.projection.basis import Basis, prepare
from engine.projection.plan import HarvestKind
from engine.projection.project import Projection, Projector, projectors
from engine.projection.settings import ProjectionSettings
from engine.projection.tables import last_catch
from engine.report.choice import USUAL_METHODS
from pages.page import View
from workspace import start_numbers

PATH = "/projection"


@dataclass(frozen=True)
class ProjectionRequest:
    """Each part is worked out when first needed."""

    view: View

    def link(self, path: str = PATH, **changes: object) -> str:
        """An address with the same settings, but for the changes."""
        return self.view.link(path, **{**self.view.query.values, **changes})

    def changed(self, **changes: str) -> "ProjectionRequest":
        """The same request, but for the changes."""
        return ProjectionRequest(View(Query({**self.view.query.values, **changes})))

    @property
    def default_methods(self) -> list[str]:
        """The usual methods that apply to the stock."""
        stock = self.view.stored.stock
        return [key for key in dict.fromkeys(USUAL_METHODS) if METHODS[key].applies_to(stock)]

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

    @cached_property
    def basis(self) -> Basis:
        """The stock made ready."""
        return prepare(self.view.stored.stock, self.settings)

    @cached_property
    def projectors(self) -> list[Projector]:
        """The chosen methods, fitted."""
        keys = self.view.query.several("methods", self.default_methods)
        return projectors(self.basis, methods_for(self.basis.stock, keys))

    @cached_property
    def projections(self) -> list[Projection]:
        """Each method under the harvest plan."""
        return [each.project() for each in self.projectors]

    @cached_property
    def working(self) -> list[Projector]:
        """The methods that did not fail."""
        pairs = zip(self.projectors, self.projections, strict=True)
        return [projector for projector, result in pairs if result.status == OK]
