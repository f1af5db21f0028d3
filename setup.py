"""Finds the packages. pyproject.toml cannot, because they install under another name."""

from setuptools import find_packages, setup

found = ["pages", *find_packages(include=["core*", "ui*"])]
setup(packages=["chisquare_lab", *(f"chisquare_lab.{name}" for name in found)])
