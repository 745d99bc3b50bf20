"""What would fishing do to these stocks? MRAG's simulator, MIDAS.

The Multi-species Interactive Dynamic Age-structured Simulation is rebuilt from the
equations in section 2.3 of MRAG (1996).

stock.py        The biology of one `Stock`
recruitment.py  Its stock-recruitment curves
fishery.py      A `Fishery` of several stocks and gears
equilibria.py   Where it settles: `equilibrium`, `yield_curve`, `maximum_yield`
transients.py   How it gets there, year by year: `simulate`
results.py      What those functions return
"""

from fishlib.midas.equilibria import equilibrium, maximum_yield, yield_curve
from fishlib.midas.fishery import Fishery, Gear, Interactions
from fishlib.midas.recruitment import BevertonHolt, Ricker, Shepherd
from fishlib.midas.results import Equilibrium, Transient, YieldCurve
from fishlib.midas.stock import Stock
from fishlib.midas.transients import simulate

__all__ = [
    "BevertonHolt",
    "Equilibrium",
    "Fishery",
    "Gear",
    "Interactions",
    "Ricker",
    "Shepherd",
    "Stock",
    "Transient",
    "YieldCurve",
    "equilibrium",
    "maximum_yield",
    "simulate",
    "yield_curve",
]
