"""The steps from a file of lengths to advice."""

from __future__ import annotations

from typing import ClassVar

from fishlib.book.workshop import file_options, length_data, length_methods
from fishlib.book.workshop.length_intervals import intervals
from fishlib.book.workshop.study import Study
from fishlib.book.workshop.workings import Plan


class LengthStudy(Study):
    """An assessment from length samples, as in the notebook "Assess your own stock".

    Parameters
    ----------
    file
        The path of a file that `read_lengths` reads. Without it, the study uses the
        simulated example, until a file is uploaded in the step "data".
    settings
        Values in place of the suggested ones. A report lists their names.

    Examples
    --------
    >>> from fishlib.book import workshop
    >>> path = book.data_folder() / "workshop" / "simulated-one-sample.csv"
    >>> study = workshop.LengthStudy(path, linf=40, k=0.6, m=1.1, resamples=20)
    >>> round(study.results["z"], 1)
    2.0
    """

    _plan: ClassVar = Plan(
        title="Stock assessment from length samples",
        steps={
            "data": ("The data", length_data.read),
            "support": ("What the data can support", length_data.support),
            "growth": ("Growth", length_methods.growth),
            "mortality": ("Mortality", length_methods.mortality),
            "selection": ("Selection", length_methods.selection),
            "cohort": ("Cohort analysis", length_methods.cohort),
            "yield": ("Yield per recruit and SPR", length_methods.per_recruit),
            "intervals": ("How sure are the results?", intervals),
        },
        settings=(
            *("stock", "class_width", "unit", "labels", "dayfirst", "year", "layout"),
            *file_options.NAMES,
            *("length_column", "count_column", "date_column"),
            *("pool", "wetherall_low", "wetherall_high"),
            *("growth_from", "linf", "k", "growth_source"),
            *("linf_low", "linf_high", "k_low", "k_high", "window", "seasonal"),
            *("curve_low", "curve_high", "z_from"),
            *("temperature", "max_age", "m_method", "m"),
            *("lc", "l75", "terminal_e", "plus_group", "a", "b", "landings"),
            *("lm", "lm75", "spr_limit", "resamples", "rng", "sample_size", "m_log_sd"),
        ),
        example=(
            "simulated-lengths.csv",
            {"temperature": 27, "lm": 22, "a": 0.015, "b": 3, "landings": 400},
        ),
        headline=(
            *("linf", "k", "z", "m", "f", "e", "lc", "mean_f", "biomass"),
            *("e_01", "e_max", "spr"),
        ),
        cautions=(
            "The methods assume a steady state: recruitment and fishing have changed "
            "little during the life of the fish.",
            "They assume that the samples represent the catch, and that the gear "
            "catches large fish as well as middle-sized ones. If not, Z and E are too "
            "high.",
            "The intervals leave out these assumptions, and the bias of each method.",
        ),
    )
