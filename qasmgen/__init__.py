"""OpenQASM circuits for arithmetic. Only the names in __all__ are public."""

from importlib import import_module
from typing import TYPE_CHECKING

__version__ = "0.1.0"
__all__ = [
    "Cost",
    "Counterexample",
    "InputError",
    "NoAnswerError",
    "Outcome",
    "QasmgenError",
    "QasmgenWarning",
    "Simulation",
    "Stats",
    "Verification",
    "cost",
    "generate",
    "simulate",
    "stats",
    "verify",
]

if TYPE_CHECKING:
    from qasmgen.api import cost, generate, simulate, stats, verify
    from qasmgen.costing import Cost
    from qasmgen.errors import InputError, NoAnswerError, QasmgenError, QasmgenWarning
    from qasmgen.reader.stats import Stats
    from qasmgen.simulation.run import Outcome, Simulation
    from qasmgen.verification.report import Counterexample, Verification
else:

    def __getattr__(name: str) -> object:
        """The API loads on first use, so that the command starts without it."""
        if name not in __all__:
            raise AttributeError(f"module 'qasmgen' has no attribute {name!r}")
        homes = ("errors", "api", "simulation.run", "verification.report")
        modules = (import_module(f"qasmgen.{home}") for home in homes)
        return next(getattr(module, name) for module in modules if hasattr(module, name))

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
