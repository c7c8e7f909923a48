"""Simulated recruitment in the forms that FLR, Stock Synthesis and AGEPRO take."""

from enum import StrEnum

from engine.forecasters.contract import Method
from engine.model_curve import ModelCurve
from engine.projection.exports import agepro, flr, stock_synthesis
from engine.projection.exports.contract import Export, simulated_recruits
from engine.projection.settings import ProjectionSettings
from engine.stock import Stock

__all__ = ["Export", "Format", "export"]


class Format(StrEnum):
    """The tools that a forecast can be handed to."""

    FLR = "flr"
    STOCK_SYNTHESIS = "ss3"
    AGEPRO = "agepro"


def export(
    stock: Stock, method: Method, settings: ProjectionSettings, to: Format, curve: ModelCurve
) -> Export:
    """Recruitment under the harvest plan, or with no at-age data, as a plain forecast."""
    if to is Format.AGEPRO:
        return agepro.write(stock, method, settings)
    recruits = simulated_recruits(stock, method, settings, settings.years)
    if to is Format.FLR:
        return flr.write(recruits)
    return stock_synthesis.write(recruits, stock, method, curve)
