"""The flags that every command with a projection has, besides its settings."""

from pydantic import Field

from engine.records import Record
from yearclass.commands.flags import with_flags


class _Harvest(Record):
    f_multiplier: str | None = Field(default=None, description="A multiple of recent F.")
    f: str | None = Field(default=None, description="F, as the mean over the ages of F.")
    catch: str | None = Field(default=None, description="A catch, in the stock's unit of catch.")
    rule: str | None = Field(default=None, description="The target F of a hockey-stick rule.")


class _Bootstrap(Record):
    bootstrap: str | None = Field(
        default=None, description="A file of starting numbers: a row a replicate, a column an age."
    )


harvests = with_flags(_Harvest, "Harvest: one value, or one a year")
bootstraps = with_flags(_Bootstrap, "Projection")
