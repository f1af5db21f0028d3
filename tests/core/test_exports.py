"""What `core` exports is a promise: a name or an argument may be added here, never changed."""

import inspect
import subprocess
import sys

import pytest

import core
from deploy.servers import ROOT

ARGUMENTS = {
    "censor": "shape extra seed",
    "chi2_power": "w n df alpha",
    "cramers_v": "table confidence",
    "exact_goodness_of_fit": "observed expected statistic budget seed progress",
    "exact_independence": "table statistic alternative budget seed progress",
    "fill_gaps": "values method paper progress",
    "goodness_of_fit_test": "observed expected estimated",
    "independence_test": "table",
    "read_table": "data name kind options",
    "rejection_rate": "sizes rates test alpha",
    "table_bracket": "statistic df",
}


def test_exports_only_what_is_promised():
    assert set(core.__all__) == {*ARGUMENTS, "InputError", "PValue", "ReadOptions"}


@pytest.mark.parametrize("name", ARGUMENTS)
def test_arguments_keep_their_names_and_order(name):
    assert list(inspect.signature(getattr(core, name)).parameters) == ARGUMENTS[name].split()


def test_core_loads_neither_the_interface_nor_slow_libraries():
    script = "import sys, core; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], cwd=ROOT, text=True).split()
    assert "core.exact" in loaded
    assert not {"streamlit", "plotly", "scipy.stats", "openpyxl"} & set(loaded)
