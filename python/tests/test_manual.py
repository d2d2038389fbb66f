"""Runs the Python that the manual shows."""

import doctest
from pathlib import Path

import pytest

TOP = Path(__file__).parents[2]


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_the_examples_are_true(page, monkeypatch):
    monkeypatch.chdir(TOP)
    failed, tried = doctest.testfile(page, module_relative=False, encoding="utf-8")
    assert tried and not failed
