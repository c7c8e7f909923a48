"""The two ways in which the engine declines to give a number."""


class InputError(Exception):
    """A mistake in the user's data or settings. The message names the cause and the place.

    It is not a `ValueError`, which pydantic would wrap in a report of its own.
    """


class FitError(Exception):
    """A model that cannot be fitted to these data. The message is recorded as the result."""
