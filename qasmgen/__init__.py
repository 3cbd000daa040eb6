"""OpenQASM circuits for arithmetic on the quantum Fourier transform. Only the names in __all__ are public."""

import sys
from importlib import import_module
from types import ModuleType
from typing import TYPE_CHECKING

__version__ = "0.1.0"
__all__ = [
    "Counterexample",
    "InputError",
    "NoAnswerError",
    "Outcome",
    "QasmgenError",
    "QasmgenWarning",
    "Simulation",
    "Stats",
    "Verification",
    "generate",
    "simulate",
    "stats",
    "verify",
]

if TYPE_CHECKING:
    from qasmgen.api import generate, simulate, stats, verify
    from qasmgen.errors import InputError, NoAnswerError, QasmgenError, QasmgenWarning
    from qasmgen.qasm.stats import Stats
    from qasmgen.simulate.run import Outcome, Simulation
    from qasmgen.verify.report import Counterexample, Verification
else:

    def __getattr__(name: str) -> object:
        """The API loads on first use, so that the command starts without it."""
        if name not in __all__:
            raise AttributeError(f"module 'qasmgen' has no attribute {name!r}")
        homes = ("errors", "api", "simulate.run", "verify.report")
        modules = (import_module(f"qasmgen.{home}") for home in homes)
        return next(getattr(module, name) for module in modules if hasattr(module, name))

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]


class _Package(ModuleType):
    def __setattr__(self, name: str, value: object) -> None:
        """Importing a subpackage binds its name here, which must not hide the function of that name."""
        if name not in __all__ or not isinstance(value, ModuleType):
            super().__setattr__(name, value)


sys.modules[__name__].__class__ = _Package
