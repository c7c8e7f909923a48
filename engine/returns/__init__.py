"""Salmon returns by age: broods, and the forecasts that their younger siblings allow."""
