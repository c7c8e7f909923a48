"""Which methods an analysis of a stock runs, and the settings that none of them could follow."""

from collections.abc import Iterable

from engine.assumption import GROUP, RuleSettings
from engine.checks import require_analysable
from engine.errors import FitError, InputError
from engine.forecasters.contract import Method
from engine.forecasters.registry import ALL, METHODS, known_keys, methods_for
from engine.forecasters.rules import FIXED, GROUPS_OWN, RULES
from engine.forecasters.settings import MethodSettings
from engine.history import History
from engine.numbers import spoken
from engine.stock import Stock

UNTESTABLE = "Typed values were not known in the past, so they cannot be tested on it."


def with_group(keys: Iterable[str]) -> tuple[str, ...]:
    """The methods, after the group's assumption. A stock that has none passes over it."""
    return known_keys([GROUP, *known_keys(keys)])


def for_the_future(stock: Stock, keys: Iterable[str], settings: MethodSettings) -> list[Method]:
    """The methods of a forecast or projection, where "all" has `fixed` if values are typed."""
    keys = known_keys(keys)
    if FIXED.key in keys and not settings.recruitment_values:
        raise InputError("The method fixed needs recruitment values (--recruitment-values).")
    if ALL in keys and settings.recruitment_values:
        keys = (*keys, FIXED.key)
    methods = methods_for(stock, keys)
    _require_possible(stock, methods, settings)
    return methods


def for_the_past(stock: Stock, keys: Iterable[str], settings: MethodSettings) -> list[Method]:
    """The methods of a backtest or hindcast, which has no place for typed values."""
    methods = methods_for(stock, keys)
    if FIXED in methods:
        raise InputError(f"Leave out the method fixed. {UNTESTABLE}")
    if is_typed(stock) and GROUPS_OWN in methods:
        methods.remove(GROUPS_OWN)
        if not methods:
            raise InputError(f"{stock.name}: the group's assumption is fixed. {UNTESTABLE}")
    _require_possible(stock, methods, settings)
    return methods


def is_typed(stock: Stock) -> bool:
    """Whether the stock's own assumption is typed values."""
    return stock.assumption is not None and stock.assumption.method == FIXED.key


def require_read(keys: Iterable[str], settings: RuleSettings) -> None:
    """Refuse a rule's setting that none of the methods reads, which would look as if it applied."""
    keys = known_keys(keys)
    for name in settings.rule_settings():
        readers = [key for key, method in METHODS.items() if name in method.settings]
        if ALL not in keys and set(readers).isdisjoint(keys):
            named = [key for key in keys if key != GROUP] or keys
            raise InputError(
                f"--{name.replace('_', '-')} is for {spoken(readers)}, but the methods are "
                f"{spoken(named)}."
            )


def _require_possible(stock: Stock, methods: list[Method], settings: MethodSettings) -> None:
    """Typed years that the stock lacks are the user's mistake, and no failure of a method."""
    if not settings.rule_settings():
        return
    require_analysable(stock)
    for method in methods:
        if method.key in RULES:
            try:
                method.fit(History.of(stock), settings)
            except FitError as error:
                raise InputError(f"{stock.name}: {method.key} {error}.") from None
