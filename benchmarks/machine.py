"""The hardware and versions of a run, in words."""

import os
import platform
import re
from pathlib import Path

from benchmarks.processes import PYTHON, QRISP_PYTHON, QUALTRAN_PYTHON, Runner


def describe(runner: Runner) -> str:
    memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") / 2**30
    return (
        f"Measured on {os.cpu_count()} cores of {_processor()} with {memory:.0f} GiB, under "
        f"{platform.system()} and Python {platform.python_version()}, with Qiskit "
        f"{_version(runner, PYTHON, 'qiskit')}, Qualtran {_version(runner, QUALTRAN_PYTHON, 'qualtran')}\n"
        f"and Qrisp {_version(runner, QRISP_PYTHON, 'qrisp')} "
        f"(which brings Qiskit {_version(runner, QRISP_PYTHON, 'qiskit')})."
    )


def _processor() -> str:
    details = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.+)", details.read_text()) if details.exists() else None
    return model[1] if model else platform.machine()


def _version(runner: Runner, python: Path, package: str) -> str:
    program = f'from importlib.metadata import version; print(version("{package}"))'
    return runner.run(python, "-c", program).output.strip()
