import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import fishlib as fl

# With two bands, a distance is √2 times the difference in the first share.
SHALLOW = pd.Series({"a": 1.0, "b": 0.9, "c": 0.7, "d": 0.45, "e": 0.1})
CATCH = pd.DataFrame({"shallow": SHALLOW, "deep": 1 - SHALLOW})


def test_single_linkage_joins_nearest_neighbours():
    guilds = fl.cluster_guilds(CATCH, guilds=2)
    assert guilds.tree[:, 2] / np.sqrt(2) == pytest.approx([0.1, 0.2, 0.25, 0.35])
    assert guilds.members == (("a", "b", "c", "d"), ("e",))
    assert list(guilds.to_frame().loc[2].index) == ["e"]


def test_complete_linkage_does_not_chain():
    members = fl.cluster_guilds(CATCH, guilds=3, method="complete").members
    assert members == (("a", "b"), ("c", "d"), ("e",))


@given(st.lists(st.floats(0.1, 1e4), min_size=5, max_size=5), st.permutations("abcde"))
def test_abundance_and_order_do_not_matter(sizes, order):
    guilds = fl.cluster_guilds(CATCH.mul(sizes, axis=0).loc[order], guilds=3)
    assert sorted("".join(sorted(g)) for g in guilds.members) == ["abc", "d", "e"]


def test_a_tie_warns():
    even = pd.DataFrame([[1, 0], [1, 1], [0, 1]])
    with pytest.warns(fl.DoubtfulEstimateWarning, match="tie at guilds=2"):
        assert len(fl.cluster_guilds(even, guilds=2).members) == 2


def test_names_stay_text():
    guilds = fl.cluster_guilds(CATCH.rename({"a": "<b>"}), guilds=2)
    assert "&lt;b&gt;" in guilds._repr_html_()


@pytest.mark.parametrize(
    ("catch", "guilds", "message"),
    [
        (CATCH.to_numpy(), 2, "pandas table"),
        (CATCH, 6, "guilds=6"),
        (CATCH.mul([1, 0, 1, 1, 1], axis=0), 2, "0 for 'b'"),
        (CATCH.rename({"b": "a"}), 2, "several rows for 'a'"),
        (CATCH.where(CATCH > 0), 2, "catch holds nan"),
    ],
)
def test_bad_input_is_named(catch, guilds, message):
    with pytest.raises(fl.InputError, match=message):
        fl.cluster_guilds(catch, guilds=guilds)
