"""What one request costs in qasmgen or in a peer."""

import json
from dataclasses import dataclass

from benchmarks.processes import PYTHON, QRISP_PYTHON, Runner


@dataclass(frozen=True)
class Costs:
    cx: int
    cx_depth: int
    qubits: int
    finest_angle: float
    inexact: bool = False


@dataclass(frozen=True)
class Product:
    options: str = ""

    @property
    def label(self) -> str:
        return f"qasmgen `{self.options}`" if self.options else "qasmgen"

    def measure(self, runner: Runner, request: str) -> Costs:
        runner.generate(f"{request} {self.options}")
        counts = json.loads(runner.run(PYTHON, "-m", "benchmarks.counting", runner.circuit_file).output)
        return Costs(**counts)


@dataclass(frozen=True)
class Peer:
    library: str
    method: str
    builder: str  # a function of peers/<library>_circuits.py
    arguments: tuple[object, ...] = ()  # passed before those of the request
    ripple: bool = False

    @property
    def label(self) -> str:
        return f"{self.library} `{self.method}`{' (ripple)' if self.ripple else ''}"

    def measure(self, runner: Runner, request_arguments: tuple[object, ...]) -> Costs:
        run = runner.run(
            QRISP_PYTHON if self.library == "Qrisp" else PYTHON,
            *("-m", "benchmarks.peers.worker", self.library.lower(), self.builder),
            json.dumps(self.arguments + request_arguments),
        )
        return Costs(**json.loads(run.output.splitlines()[-1]))


Method = Product | Peer

# The counts on which circuits are ranked, by field of `Costs`.
COUNT_TITLES = {"cx": "CX", "cx_depth": "CX depth", "qubits": "qubits"}
