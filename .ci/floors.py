"""Prints pip pins that hold each of the product's dependencies at the oldest version it allows."""

import sys
import tomllib
from pathlib import Path

project = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text())["project"]
extras = [names for extra, names in project["optional-dependencies"].items() if extra != "test"]
for requirement in sum(extras, project["dependencies"]):
    if ">=" not in requirement:
        sys.exit(f"{requirement} states no floor. Add one with >= in pyproject.toml.")
    print(requirement.replace(">=", "=="))
