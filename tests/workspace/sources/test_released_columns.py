"""The tables of release 1 that need a service, and so are not in tests/released."""

import yearclass


def test_a_search_keeps_its_columns(services):
    released = {"stock", "description", "species", "region", "assessments", "assessment_year"}
    assert released <= set(yearclass.search("noaa", "hake"))


def test_a_fetch_keeps_its_columns(services):
    released = {"stock", "id", "outcome", "vintages", "source", "licence"}
    assert released <= set(yearclass.fetch("ram"))
