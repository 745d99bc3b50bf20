"""The library's one error and one warning."""

from __future__ import annotations

__all__ = ["DoubtfulEstimateWarning", "InputError"]


class InputError(ValueError):
    """An argument or a file cannot be used. The message says why, and what to do.

    Examples
    --------
    >>> try:
    ...     fl.Growth(linf=96, k=-0.23)
    ... except fl.InputError as error:
    ...     print(error)
    k=-0.23 cannot be used: give a number above 0.
    """


class DoubtfulEstimateWarning(UserWarning):
    """A result was computed, but there is a reason not to trust it.

    Examples
    --------
    Stop at a doubtful result, instead of going on:

    >>> import warnings
    >>> with warnings.catch_warnings():
    ...     warnings.simplefilter("error", fl.DoubtfulEstimateWarning)
    ...     fl.leslie([90, 95, 60, 85, 70], [10, 10, 10, 10, 10])
    Traceback (most recent call last):
    fishlib.core.errors.DoubtfulEstimateWarning: The decline in catch rate is...
    """
