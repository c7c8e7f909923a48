"""One method's catch options with their sentences, as the page and every document lay them out."""

from collections.abc import Mapping
from dataclasses import dataclass

import pandas as pd

from engine.advice.terms import Terms
from workspace.analyses.advice import MAIN_TABLE, AdviceResult

OPTIONS, ASSUMPTIONS, METHODS = "advice", "advice_assumptions", "advice_methods"
YEAR_CLASSES, NOTES = "advice_year_classes", "advice_notes"


@dataclass(frozen=True, eq=False)
class AdviceSheet:
    """A report stores the `tables`, and makes the `terms` again."""

    terms: Terms
    tables: Mapping[str, pd.DataFrame]

    @classmethod
    def of(cls, result: AdviceResult) -> "AdviceSheet":
        """For the result's leading method, with the first option under all the others."""
        headline, *evidence = result.findings
        kinds = {
            "headline": [headline],
            "evidence": evidence,
            "risk": [result.risk_meaning],
            "missing": result.missing_points,
            "failure": result.failures,
            "flag": result.flags,
            "condition": result.conditions,
        }
        name = result.terms.stock.name
        notes = [(name, kind, note) for kind in kinds for note in kinds[kind] if note]
        tables = {
            OPTIONS: result.table_of_leading(MAIN_TABLE),
            ASSUMPTIONS: result.table_of_leading("assumptions"),
            METHODS: result.tables["methods"],
            YEAR_CLASSES: result.table_of_leading("year_classes"),
            NOTES: pd.DataFrame(notes, columns=["stock", "kind", "note"]),
        }
        return cls(result.terms, tables)

    def notes(self, *kinds: str) -> list[str]:
        """The sentences of these kinds, which `of` lists."""
        table = self.tables[NOTES]
        return [note for kind in kinds for note in table.loc[table["kind"] == kind, "note"]]
