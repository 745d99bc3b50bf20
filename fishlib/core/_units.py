"""The check that a growth curve is in the unit of the lengths."""

from __future__ import annotations

from fishlib.core import _validate
from fishlib.core.growth import Growth
from fishlib.core.lengths import LengthFrequency

# Centimetres against millimetres give about 0.1.
LEAST_SHARE_OF_LINF = 0.15


def doubt_other_unit(lf: LengthFrequency, growth: Growth) -> None:
    """Warn if L∞ is so far above every class that it is probably in another unit."""
    if lf.edges[-1] < LEAST_SHARE_OF_LINF * growth.linf:
        _validate.doubt(
            f"linf={growth.linf:g} is far above the longest class, which ends at "
            f"{lf.edges[-1]:g} {lf.unit}. Check that L∞ is in {lf.unit} too."
        )
