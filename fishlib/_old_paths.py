"""Keeps the module paths of earlier releases importing, such as `fishlib.depletion`."""

from __future__ import annotations

import importlib
import sys
from types import ModuleType

# Released path: today's path. Both follow "fishlib.".
MOVED = {
    "age_groups": "yields.age_groups",
    "age_prediction": "yields.thompson_bell_by_age",
    "assessment_draws": "advice.assessment_draws",
    "biomass_dynamics": "effort.dynamic_production",
    "catch_curves": "mortality.catch_curve",
    "catch_rates": "effort.catch_rates",
    "cohorts": "yields.cohort_analysis",
    "curves": "core.curves",
    "depletion": "effort.leslie_delury",
    "diagnosis": "samples.diagnosis",
    "elefan_bootstrap": "growth.elefan.bootstrap",
    "elefan_fitting": "growth.elefan.fitting",
    "elefan_scoring": "growth.elefan.scoring",
    "elefan_surfaces": "growth.elefan.surfaces",
    "errors": "core.errors",
    "growth": "core.growth",
    "growth_search": "growth.curve_search",
    "guideline": "advice.effort_limit",
    "guilds": "effort.guilds",
    "increments": "growth.gulland_holt",
    "length_prediction": "yields.thompson_bell_by_length",
    "lengths": "core.lengths",
    "mean_length": "mortality.mean_length",
    "mixtures": "growth.mixture",
    "modes": "growth.bhattacharya",
    "mortality": "mortality.natural",
    "open_depletion": "effort.allen",
    "paper_check": "audit.paper_check",
    "paused_growth": "core.paused_growth",
    "per_recruit": "yields.per_recruit",
    "production": "effort.equilibrium_production",
    "projection": "growth.projection_matrix",
    "recruitment": "growth.recruitment_pattern",
    "regression": "core.regression",
    "restructuring": "growth.elefan.restructuring",
    "selection": "mortality.selection",
    "shepherd": "growth.slca",
    "simulation": "samples.simulation",
    "weights": "samples.length_weight",
    "yield_rules": "yields.potential_yield",
}


def keep_old_paths() -> None:
    """Give each moved module its old name too, as `os` does for `os.path`."""
    for old, new in MOVED.items():
        module = importlib.import_module(f"fishlib.{new}")
        holder = sys.modules.setdefault(f"fishlib.{old}", module)
        if holder is not module:  # A folder has taken the name: it gets the contents.
            for name in (*module.__all__, *filter(str.isupper, vars(module))):
                setattr(holder, name, getattr(module, name))
            vars(holder)["__all__"] = sorted({*holder.__all__, *module.__all__})
    # Found only when asked for, so that help() and the Tab key show today's names.
    vars(sys.modules["fishlib"])["__getattr__"] = _moved_module


def _moved_module(name: str) -> ModuleType:
    if name not in MOVED:
        raise AttributeError(f"module 'fishlib' has no attribute {name!r}")
    return sys.modules[f"fishlib.{name}"]
