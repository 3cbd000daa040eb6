"""Whole circuits that are built for the line, and so need no routing."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice

from qasmgen.circuit.blocks import Addition, Block, Circuit, FourierTransform, Inverse
from qasmgen.circuit.gates import CP, CX, Cells, Gate, H, Passage, inverted
from qasmgen.circuit.outline import Entry
from qasmgen.lowering.line.cells import Gates, in_basis
from qasmgen.lowering.line.fresh_sum import FreshSum
from qasmgen.lowering.line.ladders import with_roots
from qasmgen.lowering.line.parities import Parities
from qasmgen.lowering.line.product import Product, factors_of
from qasmgen.lowering.line.transform import transform, transform_turn
from qasmgen.lowering.lower import Lowered
from qasmgen.lowering.methods import lower
from qasmgen.lowering.rotations import Rotations
from qasmgen.lowering.settings import Settings
from qasmgen.lowering.steps import walk

_MOST_PHASES = 300_000  # they wait in memory for their ladders
_MOST_PROVING = 40  # for each phase; a proof takes each Hadamard all the way to the row's 0


class BuiltLogic:
    erases = False

    def __init__(self, logic: Product | FreshSum, backwards: bool, basis: str) -> None:
        self._step, self._backwards, self._basis = logic.step(), backwards, basis
        self.order, self.estimated_gates = logic.order, logic.estimated_gates
        self.turn, self.work, self.error_bound, self.methods = 8, logic.work, 0.0, ["ripple"]
        self.cells: Cells = {}

    def passages(self) -> Iterator[Passage | Entry]:
        for piece in walk([self._step], self._backwards):
            if isinstance(piece, Entry):
                yield piece
            elif isinstance(piece.leaf, Gates):
                gates = piece.leaf.make()
                yield in_basis(inverted(gates) if piece.backwards else gates, self._basis, self.turn)


class BuiltTransform:
    erases = False

    def __init__(self, block: FourierTransform, backwards: bool, settings: Settings) -> None:
        self._block, self._backwards = block, backwards
        self.order, self.estimated_gates = list(block.target), 3 * len(block.target) ** 2 // 2
        self.turn = transform_turn(block.target)
        self.work, self.error_bound, self.methods = 0, 0.0, ["fourier"]
        self.cells: Cells = {}
        self._rotations: Rotations | None = None
        if settings.basis == "clifford+t":
            self._rotations = Rotations(self._gates(), self.turn, settings.epsilon)
            self.work, self.error_bound = int(self._rotations.needs_wire), self._rotations.error_bound

    def passages(self) -> Iterator[Passage | Entry]:
        if rotations := self._rotations:
            yield rotations.global_phase(len(self.order) * self.work)
        for piece in with_roots(self._gates(), self.turn):
            yield rotations.of(piece) if rotations and not isinstance(piece, Entry) else piece

    def _gates(self) -> Iterator[Gate]:
        gates = transform(self._block.target, self._block.swaps)
        return inverted(gates) if self._backwards else gates


class BuiltSums:
    """The Fourier method's circuit in controlled phases, with ladders in place of those."""

    def __init__(self, lowered: Lowered) -> None:
        self._lowered, self.parities = lowered, Parities(lowered.gates(), lowered.turn)
        self.order, self.estimated_gates = self.parities.order, 3 * lowered.estimated_gates
        self.turn, self.cells, self.work = lowered.turn, lowered.cells, lowered.work
        self.error_bound, self.methods, self.erases = lowered.error_bound, lowered.methods, lowered.erases

    def passages(self) -> Iterator[Passage | Entry]:
        for piece in self._lowered.passages():
            yield from (
                [piece] if isinstance(piece, Entry) else with_roots(self.parities.of(piece), self.turn)
            )


def built_for_line(circuit: Circuit, settings: Settings) -> BuiltLogic | BuiltTransform | None:
    """None has a textbook form. The product's Toffolis are not ANDs that a measurement could undo."""
    if settings.goal == "none":
        return None
    blocks: Sequence[Block] = circuit.blocks
    if backwards := len(blocks) == 1 and isinstance(blocks[0], Inverse):
        blocks = blocks[0].parts
    match blocks:
        case [FourierTransform(target, control=None) as block] if len(target) > 1:
            return BuiltTransform(block, backwards, settings)
        case [Addition() as block] if settings.method != "fourier":
            free, factors = circuit.starts[-1], None if settings.measures else factors_of(block)
            if logic := Product(block, *factors, free) if factors else FreshSum.of(block, free):
                return BuiltLogic(logic, backwards, settings.basis)
    return None


def built_sums(circuit: Circuit, settings: Settings) -> BuiltSums | None:
    """Where the Fourier method's gates are mostly controlled phases, as those of linear sums are."""
    if settings.goal == "none" or settings.basis == "clifford+t":
        return None
    # The shallowest plan has one window, so its ladders are few and long.
    settings = replace(settings, method="fourier", basis="cp", goal="depth", measures=False)
    lowered = lower(circuit, settings, limited=False)
    if lowered.estimated_gates > _MOST_PHASES:
        return None
    kinds = Counter(gate[0] for gate in islice(lowered.gates(), 2 * _MOST_PHASES))
    if not 3 * kinds[CX] < kinds[CP] <= _MOST_PHASES:
        return None
    sums = BuiltSums(lowered)
    return sums if kinds[H] * sums.parities.zero <= _MOST_PROVING * kinds[CP] else None
