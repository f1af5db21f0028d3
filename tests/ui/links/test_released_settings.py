"""Every setting of a released link, with its default and then its other choices."""

import pytest

from ui.links.query import read_query
from ui.menu import PAGES
from ui.session.snapshot import checked_settings

TESTS = {
    "alpha": [0.05],
    "effect": [0.3],
    "power": [0.8],
    "tab": ["working", "cells", "strength", "tests", "planning", "report"],
}
RELEASED = {
    "independence": TESTS
    | {
        "ordering": ["probability", "pearson", "g"],
        "decimals": [2],
        "percentages": ["row", "column", "total"],
    },
    "goodness_of_fit": TESTS
    | {name: [None] for name in ("mean", "sd", "trials", "probability", "rate", "low", "high")}
    | {
        "fit": ["shares", "poisson", "binomial", "normal", "exponential", "uniform"],
        "expected": [""],
        "estimated": [0],
        "ordering": ["pearson", "probability", "g"],
        "bins": [None],
        "binning": ["probability", "width"],
    },
    "gap_filling": {
        "paper": [False, True],
        "censoring": ["paper", "random", "smallest"],
        "extra": [10],
        "hidden": [10],
        "seed": [1],
        "draws": [100],
        "tab": ["methods", "diagnosis", "simulator", "report"],
    },
    "small_samples": {
        "alpha": [0.05],
        "size1": [10],
        "size2": [10],
        "rate1": [0.3],
        "rate2": [0.7],
        "six": [0.3],
        "die": ["fair", "loaded"],
        "rolls": [30],
        "samples": [100],
        "seed": [1],
        "tab": ["groups", "die"],
    },
}


@pytest.mark.parametrize("route", RELEASED)
def test_each_is_still_accepted(route):
    for name, values in RELEASED[route].items():
        for value in values:
            assert checked_settings(PAGES[route], {name: value})[name] == value


@pytest.mark.parametrize("route", RELEASED)
def test_a_link_that_leaves_one_out_asks_the_same_question(route):
    defaults = {name: values[0] for name, values in RELEASED[route].items()}
    settings = read_query(PAGES[route], {"tab": [defaults["tab"]]}).settings
    assert {name: settings[name] for name in defaults} == defaults
