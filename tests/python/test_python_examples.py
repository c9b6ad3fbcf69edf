"""The examples with operators run, and do what they say."""

import runpy
from pathlib import Path

import pytest

import elastica_dg as dg

EXAMPLES = Path(__file__).parents[2] / "examples/operators"


def test_sparse_view_ct_is_far_better_than_back_projection():
    names = runpy.run_path(str(EXAMPLES / "sparse_view_ct.py"))
    start = dg.solve(names["problem"], max_iterations=0).image
    assert min(names["scores"].values()) > dg.psnr(start, names["truth"]) + 10


def test_pyproximal_reaches_our_minimum():
    names = runpy.run_path(str(EXAMPLES / "in_pyproximal.py"))
    theirs = names["misfit"](names["theirs"]) + names["prior"](names["theirs"])
    assert theirs == pytest.approx(names["ours"].energy, rel=1e-3)
