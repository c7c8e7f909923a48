"""The catch options that a URL asks for, for the page and its downloads alike."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from engine.advice.intermediate import IntermediateYear, parse_intermediate
from engine.advice.remembered import settings_for
from engine.advice.settings import UNUSED, AdviceSettings
from engine.advice.terms import Terms
from engine.errors import InputError
from engine.forecasters.selection import with_group
from engine.forecasters.settings import MethodSettings
from engine.stock import Stock
from pages.page import View
from workspace import start_numbers
from workspace.analyses import advice

PATH = "/advice"
# The number of the first intermediate year, which has a field of its own.
INTERMEDIATE_VALUE = "intermediate_value"
SETTINGS = tuple(
    name
    for name in AdviceSettings.model_fields
    if name not in {*UNUSED, "method_settings", "start_numbers"}
)


@dataclass(frozen=True)
class AdviceRequest:
    """A setting that the URL lacks is the stock's own. One that it leaves blank is the default."""

    view: View

    @property
    def stock(self) -> Stock:
        """The stock, with the settings that it remembers."""
        return self.view.stored.stock

    def link(self, path: str = PATH, **changes: object) -> str:
        """An address with the same settings, but for the changes."""
        return self.view.link(path, **{**self.view.query.values, **changes})

    def text(self, name: str) -> str:
        """A setting as it is spelled, which may be wrong."""
        return self.view.query.text(name, self.stock.advice.get(name))

    @property
    def intermediate(self) -> tuple[IntermediateYear, ...]:
        """The intermediate years, as the menu and its number have them."""
        text = self.text("intermediate")
        years = parse_intermediate(text) if text else ()
        typed = self.view.query.text(INTERMEDIATE_VALUE)
        if typed and years and years[0].kind.takes_value:
            return (*parse_intermediate(f"{years[0].kind}:{typed}"), *years[1:])
        return years

    @cached_property
    def settings(self) -> AdviceSettings:
        """The URL's settings, over the stock's."""
        query = self.view.query
        given: dict[str, Any] = {name: text for name in SETTINGS if (text := self.text(name))}
        if self.intermediate:
            given["intermediate"] = self.intermediate
        given["method_settings"] = MethodSettings(**query.fields(MethodSettings))
        key = query.text("bootstrap")
        return AdviceSettings(**given, start_numbers=start_numbers.kept(key) if key else None)

    @cached_property
    def plain(self) -> Terms:
        """The stock's own terms, which the controls can rely on whatever is typed."""
        try:
            return advice.terms_for(self.stock, settings_for(self.stock, {}))
        except InputError:
            return advice.terms_for(self.stock, AdviceSettings())

    @cached_property
    def terms(self) -> Terms:
        """Those of the URL's settings, or the plain ones if those cannot be followed."""
        try:
            return advice.terms_for(self.stock, self.settings)
        except InputError:
            return self.plain

    def result(self) -> advice.AdviceResult:
        """The group's assumption and the chosen methods, led by the one that `of` names."""
        query = self.view.query
        methods = query.several("methods", advice.compared_methods(self.stock))
        return advice.run(self.stock, self.settings, with_group(methods), query.text("of"))
