"""The settings that methods share. Page controls and command-line flags derive from these."""

from engine.records import Record


class MethodSettings(Record):
    """Every method's settings, each a `Field` with a title, a description and a default.

    A method names the ones that it reads in `Method.settings`, and sees defaults for the rest.
    """
