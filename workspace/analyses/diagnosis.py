"""What drives a stock: its regimes, its stock-recruit curves and the verdict on its driver."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from engine import diagnosis_findings
from engine.backtest.retrospective import Retrospective, retrospective
from engine.checks import check
from engine.curves.appraisal import Appraisal, appraise_curves, curve_table, depensation
from engine.diagnosis import Diagnosis, diagnose, diagnosis_table, regime_table
from engine.driver import Classification
from engine.forecast import OK
from engine.history import History
from engine.regimes.boxes import Change, Regime
from engine.regimes.settings import DiagnosisSettings
from engine.series import pairing_table
from engine.stock import Stock
from workspace.analyses.lazy_tables import LazyTables


@dataclass(frozen=True, eq=False)
class DiagnosisResult:
    """A stock's diagnosis. The curves take longer, and are fitted when first wanted."""

    stock: Stock
    diagnosis: Diagnosis

    @property
    def regimes(self) -> tuple[Regime, ...]:
        """PELT's regimes, in order."""
        return self.diagnosis.regimes

    @property
    def classification(self) -> Classification | None:
        """The verdict on the driver and its evidence, if SSB allows one."""
        return self.diagnosis.classification

    @cached_property
    def curves(self) -> tuple[Appraisal, ...]:
        """Every curve with its band. There is none where the driver cannot be tested."""
        if self.classification is None:
            return ()
        return appraise_curves(History.of(self.stock))

    @property
    def best_curve(self) -> Appraisal:
        """The one of `curves` with the most support."""
        return max(self.curves, key=lambda each: each.weight)

    @cached_property
    def revisions(self) -> Retrospective | None:
        """How earlier assessments differ from the latest, if the stock has any."""
        return retrospective(self.stock) if self.stock.vintages else None

    @cached_property
    def tables(self) -> LazyTables:
        """`diagnosis`, `regimes`, and `curves` where there are any."""
        makers = {
            "diagnosis": lambda: diagnosis_table([self.diagnosis]),
            "regimes": lambda: regime_table(self.diagnosis),
        }
        if self.classification is not None:
            makers["curves"] = lambda: curve_table(self.stock.name, self.curves)
        return LazyTables(makers)

    @property
    def findings(self) -> tuple[str, str]:
        """The last shift and the driver, and then the test behind that verdict."""
        return (
            diagnosis_findings.stock_finding(self.diagnosis),
            diagnosis_findings.driver_evidence(self.diagnosis),
        )

    @property
    def depensation_finding(self) -> str:
        """Whether recruits per spawner fall at low SSB. Only a stock with `curves` has this."""
        return diagnosis_findings.depensation_finding(depensation(History.of(self.stock)))

    @property
    def cautions(self) -> tuple[str, ...]:
        """Why the driver could not be tested."""
        status = self.diagnosis.status
        return () if status == OK else (f"no shape or driver: {status}.",)


def run(stock: Stock, settings: DiagnosisSettings) -> DiagnosisResult:
    """Classify the stock and find its regimes."""
    return DiagnosisResult(stock, diagnose(stock, Change(settings.regimes)))


def data_tables(stock: Stock) -> dict[str, pd.DataFrame]:
    """`data` and `checks`, which even a stock that cannot be analysed has, and `retrospective`."""
    data = pairing_table(stock).assign(ssb=np.nan if stock.ssb is None else stock.ssb)
    data.insert(0, "stock", stock.name)
    found = [(stock.name, each.message, each.blocking) for each in check(stock)]
    tables = {"data": data, "checks": pd.DataFrame(found, columns=["stock", "finding", "blocking"])}
    if stock.vintages and not tables["checks"]["blocking"].any():
        tables["retrospective"] = retrospective(stock).series
    return tables
