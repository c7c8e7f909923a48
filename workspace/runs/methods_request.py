"""A request to test methods on library stocks, as backtests and hindcasts make."""

from collections.abc import Sequence

from pydantic import field_validator

from engine.errors import InputError
from engine.forecasters.registry import ALL, known_keys
from engine.records import Record
from workspace import library
from workspace.runs import store


class MethodsRequest(Record):
    """The methods to test. Each kind of run adds its settings."""

    methods: tuple[str, ...]

    @field_validator("methods")
    @classmethod
    def _known(cls, methods: tuple[str, ...]) -> tuple[str, ...]:
        return known_keys(methods)

    def submit(self, kind: str, stock_ids: Sequence[str]) -> str:
        """Queue a run on library stocks, and return its id."""
        stocks = {stock_id: library.get(stock_id).stock for stock_id in stock_ids}
        if not stocks:
            raise InputError("Choose at least one stock.")
        subject = f"{len(stocks)} stocks" if len(stocks) > 1 else stocks[stock_ids[0]].name
        return store.create(kind, f"{subject}, {self._in_words()}", self.model_dump_json(), stocks)

    def _in_words(self) -> str:
        if ALL in self.methods:
            return "all methods"
        return f"{len(self.methods)} methods" if len(self.methods) > 1 else self.methods[0]
