"""Runs one process at a time under a cap, and measures its time and peak memory."""

import json
import os
import resource
import shlex
import signal
import subprocess
import sys
import threading
import time
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PYTHON = Path(sys.executable)
QRISP_PYTHON = ROOT / ".venv-qrisp/bin/python"
QUALTRAN_PYTHON = ROOT / ".venv-qualtran/bin/python"
REPEATS = 7
SHORT_SECONDS = 3

_MEGABYTE = 10**6
_POLL_SECONDS = 0.5
_ENVIRONMENT = {**os.environ, "DO_NOT_TRACK": "1", "PYTHONHASHSEED": "0"}


class OverCap(Exception):
    """A process was stopped. The message says which cap it passed."""


@dataclass(frozen=True)
class Run:
    seconds: float
    megabytes: float
    output: str


def _peak_megabytes(usage: resource.struct_rusage) -> float:
    return usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / _MEGABYTE


@dataclass(frozen=True)
class Runner:
    scratch: Path
    cap_seconds: float
    cap_megabytes: float

    @property
    def circuit_file(self) -> Path:
        return self.scratch / "circuit.qasm"

    def generate(self, request: str, repeat: bool = False) -> Run:
        """Writes the request's circuit to `circuit_file`."""
        return self.qasmgen(*shlex.split(request), "-o", self.circuit_file, repeat=repeat)

    def cost(self, request: str) -> dict[str, int]:
        return json.loads(self.qasmgen("cost", request, "--json").output)

    def qasmgen(self, *arguments: object, repeat: bool = False) -> Run:
        return self.run(PYTHON.with_name("qasmgen"), *arguments, repeat=repeat)

    def run(self, *command: object, repeat: bool = False) -> Run:
        """With `repeat`, a short process runs several times and the fastest counts."""
        words = [str(word) for word in command]
        print(" ", shlex.join(words).replace(f"{ROOT}/", "")[:160], file=sys.stderr)
        runs = [self._run_once(words)]
        if repeat and runs[0].seconds < SHORT_SECONDS:
            runs += [self._run_once(words) for _ in range(REPEATS - 1)]
        return min(runs, key=lambda run: run.seconds)

    def _run_once(self, words: list[str]) -> Run:
        output, errors = self.scratch / "stdout", self.scratch / "stderr"
        ended = threading.Event()
        passed_caps: list[str] = []
        with output.open("w") as stdout, errors.open("w") as stderr:
            started = time.time()
            process = subprocess.Popen(words, stdout=stdout, stderr=stderr, cwd=ROOT, env=_ENVIRONMENT)

        def enforce_caps() -> None:
            while not ended.wait(_POLL_SECONDS):
                if cap := self._passed_cap(process.pid, started):
                    passed_caps.append(cap)
                    os.kill(process.pid, signal.SIGKILL)
                    return

        threading.Thread(target=enforce_caps, daemon=True).start()
        try:
            _, status, usage = os.wait4(process.pid, 0)
            seconds = time.time() - started
            process.returncode = os.waitstatus_to_exitcode(status)
        finally:
            ended.set()
            process.kill()  # does nothing unless the wait was interrupted
        if passed_caps:
            raise OverCap(passed_caps[0])
        if process.returncode:
            raise SystemExit(
                f"{output.read_text()}{errors.read_text()}"
                f"{shlex.join(words)} failed with exit status {process.returncode}."
            )
        return Run(seconds, _peak_megabytes(usage), output.read_text())

    def _passed_cap(self, pid: int, started: float) -> str | None:
        if time.time() - started > self.cap_seconds:
            return f"over {self.cap_seconds:,g} s"
        # Resident memory is polled because JAX reserves far more address space than it uses.
        kilobytes = subprocess.run(["ps", "-o", "rss=", "-p", str(pid)], capture_output=True).stdout
        if int(kilobytes.strip() or 0) * 1024 > self.cap_megabytes * _MEGABYTE:
            return f"over {self.cap_megabytes:,g} MB"
        return None
