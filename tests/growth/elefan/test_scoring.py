import json
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import fishlib as fl

TABLE_4 = Path(__file__).parents[3] / "data" / "lablache" / "table4.csv"


@pytest.mark.parametrize("name", ["alba", "synLFQ7", "synLFQ4", "lablache"])
def test_scores_match_tropfishr(peer_cases, name):
    expected = json.loads((peer_cases / "expected.json").read_text(encoding="utf-8"))
    if name == "lablache":
        path, case = TABLE_4, expected["elefan_scores_lablache_table4"]
    else:
        path, case = peer_cases / f"{name}.csv", expected["elefan_scores"][name]
    table = pd.read_csv(path, index_col=0)
    lf = fl.LengthFrequency(table.index, table, table.columns)
    assert case["points"]
    for point in case["points"]:
        growth = fl.Growth(
            *(point[key] for key in ("Linf", "K", "t_anchor", "C", "ts"))
        )
        for key, flagging in ("ESP", True), ("ESP_no_flagging", False):
            if key in point:
                score = fl.elefan_score(
                    lf, growth, window=case["MA"], flagging=flagging
                )
                assert score.esp == pytest.approx(point[key], abs=1e-8)
                assert score.asp == pytest.approx(case["ASP"], abs=1e-8)


# One sample with a trough (0 to 10 cm), then a peak of two classes (10 to 30 cm).
SAMPLE = fl.LengthFrequency([5, 15, 25, 35], [2, 20, 30, 2], "2024-01-01")
TROUGH, LOWER, TOP, _ = fl.restructure(SAMPLE, window=3).scores[:, 0]


@pytest.mark.parametrize(
    ("k", "max_age", "flagging", "esp"),
    [
        (1, 1, True, LOWER),  # 11.4 cm
        (1, 2, True, TOP),  # 11.4 and 22.5 cm
        (1, 2, False, LOWER + TOP),
        (0.2, 2, True, 2 * TROUGH),  # 2.8 and 7.5 cm
        (0.2, 2, False, TROUGH),
        (0.2, 4, True, 2 * TROUGH + TOP),  # also 11.4 and 14.6 cm, both below the top
    ],
)
def test_how_hits_are_counted(k, max_age, flagging, esp):
    assert TROUGH < 0 < LOWER < TOP
    growth = fl.Growth(29, k, t0=0.5)
    score = fl.elefan_score(
        SAMPLE, growth, window=3, max_age=max_age, flagging=flagging
    )
    assert score.esp == pytest.approx(esp)
    assert score.rn == pytest.approx(10 ** (esp / TOP) / 10)


@pytest.mark.parametrize(("share", "years"), [(0.9501, 10), (0.9499, 11)])
def test_a_cohort_is_followed_until_95_per_cent_of_linf(share, years):
    k = -np.log(1 - share) / 10  # At age 10, the fish has this share of L∞.
    assert fl.elefan_score(SAMPLE, fl.Growth(40, k)).max_age == years


def test_only_the_time_of_year_of_t0_matters():
    growth = fl.Growth(40, 0.4, t0=0.3, c=0.7, ts=0.1)
    scores = [fl.elefan_score(SAMPLE, replace(growth, t0=t0)).esp for t0 in (0.3, -2.7)]
    assert scores[0] == scores[1] != 0


@pytest.mark.parametrize(
    ("lf", "message"),
    [
        (fl.LengthFrequency([5, 15, 25], [2, 20, 3]), "no dates"),
        (fl.LengthFrequency([5, 15], [0, 9], "2024-01-01"), "no peak"),
        (np.ones(3), "LengthFrequency"),
    ],
)
def test_samples_that_cannot_be_scored_are_refused(lf, message):
    with pytest.raises(fl.InputError, match=message):
        fl.elefan_score(lf, fl.Growth(40, 0.4))
