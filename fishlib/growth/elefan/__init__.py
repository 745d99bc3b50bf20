"""Which growth curve runs through the most peaks? ELEFAN I, in the order of its steps.

restructuring.py  Counts become peaks and troughs
scoring.py        The score of one curve
surfaces.py       The scores of many: the K-scan and the response surface
fitting.py        The curve with the best score
bootstrap.py      The same fit on resampled fish

The other files make the search fast. They give the scores of `scoring.py`.
"""

from fishlib.growth.elefan.bootstrap import GrowthDraws
from fishlib.growth.elefan.fitting import ElefanFit
from fishlib.growth.elefan.restructuring import Restructured
from fishlib.growth.elefan.scoring import ElefanScore
from fishlib.growth.elefan.surfaces import KScan, ResponseSurface

__all__ = [
    "ElefanFit",
    "ElefanScore",
    "GrowthDraws",
    "KScan",
    "ResponseSurface",
    "Restructured",
]
