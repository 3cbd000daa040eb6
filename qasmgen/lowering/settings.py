"""How a circuit is to be built."""

from dataclasses import dataclass

from qasmgen.lowering.fourier.stages import Style


@dataclass(frozen=True)
class Settings:
    method: str  # fourier, ripple or auto
    basis: str
    goal: str  # count, depth or none
    epsilon: float
    measures: bool  # an AND is undone by measurement

    @property
    def style(self) -> Style:
        return Style("cp" if self.basis == "cp" else "cx", self.goal)
