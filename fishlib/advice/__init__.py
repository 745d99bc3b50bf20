"""Is the stock overfished?

assessment_draws.py  The doubt about growth and M, carried through to E and SPR
effort_limit.py      MRAG's guideline: one limit of effort for several species
"""

from fishlib.advice.assessment_draws import AssessmentDraws
from fishlib.advice.effort_limit import EffortLimit

__all__ = ["AssessmentDraws", "EffortLimit"]
