"""What do catch and effort tell?

leslie_delury.py           Stock size from the depletion of a closed stock
allen.py                   The same over years, with deaths and recruits
equilibrium_production.py  Schaefer's and Fox's MSY, in a steady state
dynamic_production.py      The same models, followed year by year
catch_rates.py             A yearly index from the catch rates of single trips
guilds.py                  Groups of species that are caught in the same places
"""

from fishlib.effort.allen import AllenDepletion
from fishlib.effort.catch_rates import CatchRateIndex
from fishlib.effort.dynamic_production import DynamicProduction
from fishlib.effort.equilibrium_production import SurplusProduction
from fishlib.effort.guilds import Guilds
from fishlib.effort.leslie_delury import Depletion, DepletionBootstrap

__all__ = [
    "AllenDepletion",
    "CatchRateIndex",
    "Depletion",
    "DepletionBootstrap",
    "DynamicProduction",
    "Guilds",
    "SurplusProduction",
]
