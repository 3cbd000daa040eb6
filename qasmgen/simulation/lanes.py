"""Runs reversible logic on every term of a superposition at once, as the bits of Python integers.

The state is a sum of equally weighted product states, the *lanes*. A qubit that is 0 or 1 in every lane is
one integer, with a bit for each lane. Inside a Toffoli that is written in Clifford+T, a qubit is *open*: it
has a few one-qubit states, each with the lanes that hold it. An open qubit that is needed as a control
doubles the lanes. If all lanes end in different outcomes then none interfered, so phases do not matter.
Otherwise this method gives up, as it does at any gate outside Clifford+T.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Mapping

from qasmgen.progress import report_progress
from qasmgen.reader.matrices import H, X, Y, phase
from qasmgen.reader.program import BARRIER, MEASURE, RESET, Guards, Instruction, Matrix
from qasmgen.simulation.branch import TASK
from qasmgen.simulation.layout import Layout
from qasmgen.simulation.plan import Plan

_MATRICES = (H, X, Y, *(phase(eighths * math.pi / 4) for eighths in range(-3, 5)))

_MOST_LANES = 1 << 20
_MOST_BITS = 1 << 27  # lanes times wires
_MOST_WORK = 1 << 38  # lanes times gates
_MOST_STATES = 256
_MOST_IN_ONE_QUBIT = 16


class _NoFitError(Exception):
    pass


def equally_likely_keys(plan: Plan, layout: Layout, preparation: Mapping[int, Matrix]) -> list[int] | None:
    """Every outcome, or None if this method does not fit the circuit."""
    lanes = _Lanes(plan.qubit_count, 1, _most_lanes(plan, layout))
    for qubit, matrix in preparation.items():
        lanes.apply((), qubit, matrix, ())
    keys = _final_keys(lanes, plan, layout)
    return keys if keys and len(set(keys)) == len(keys) else None


def sampled_keys(
    plan: Plan,
    layout: Layout,
    preparation: Mapping[int, Matrix],
    shots: int,
    random_bits: Callable[[int], int],
) -> list[int] | None:
    """An outcome for each shot, from a lane with random inputs.

    Other inputs end orthogonal to a lane's end. So if that is one outcome, none interferes with it.
    """
    if shots > _most_lanes(plan, layout):
        return None
    lanes = _Lanes(plan.qubit_count, shots, most=shots)
    for qubit, matrix in preparation.items():
        lanes.qubits[qubit] = random_bits(shots) if matrix == H else (1 << shots) - 1
    return _final_keys(lanes, plan, layout)


def _most_lanes(plan: Plan, layout: Layout) -> int:
    return min(_MOST_LANES, _MOST_BITS // layout.width, _MOST_WORK // (len(plan.instructions) + 1))


def _final_keys(lanes: "_Lanes", plan: Plan, layout: Layout) -> list[int] | None:
    try:
        lanes.run(plan.instructions)
        lanes.close_all()
    except _NoFitError:
        return None
    finally:
        report_progress(TASK, 1, 1)
    places = dict(zip(layout.qubit_places, lanes.qubits, strict=True))
    places |= {layout.bit_places[bit]: ones for bit, ones in lanes.bits.items() if bit not in plan.scratch}
    digits = f"0{lanes.count}b"
    rows = "".join(format(places.get(place, 0), digits) for place in reversed(range(layout.width)))
    return [int(rows[lane :: lanes.count], 2) for lane in range(lanes.count)]


class _States:
    """One-qubit states up to a phase, numbered as they are met. The first two are 0 and 1."""

    def __init__(self) -> None:
        self.pairs: list[tuple[complex, complex]] = []
        self._numbers: dict[tuple[int, int, int], int] = {}
        self._number(1, 0)
        self._number(0, 1)

    def after(self, matrix: Matrix, state: int) -> int:
        (a, b, c, d), (zero, one) = matrix, self.pairs[state]
        return self._number(a * zero + b * one, c * zero + d * one)

    def _number(self, zero: complex, one: complex) -> int:
        across = zero.conjugate() * one
        on_bloch_sphere = (round(across.real * 1e10), round(across.imag * 1e10), round(abs(one) ** 2 * 1e10))
        if on_bloch_sphere not in self._numbers:
            if len(self.pairs) == _MOST_STATES:
                raise _NoFitError
            self._numbers[on_bloch_sphere] = len(self.pairs)
            self.pairs.append((zero, one))
        return self._numbers[on_bloch_sphere]


class _Lanes:
    def __init__(self, qubit_count: int, count: int, most: int) -> None:
        self.count = count
        self.qubits = [0] * qubit_count  # the lanes in which each is 1, unless it is open
        self.bits: defaultdict[int, int] = defaultdict(int)
        self._all = (1 << count) - 1
        self._most = most
        self._open: dict[int, dict[int, int]] = {}  # for each open qubit, the lanes of each of its states
        self._states = _States()
        self._moves: dict[Matrix, dict[int, int]] = {matrix: {} for matrix in _MATRICES}

    def run(self, instructions: list[Instruction]) -> None:
        qubits, apply, open_qubits = self.qubits, self.apply, self._open
        for position, (name, operands, action, bit, guards) in enumerate(instructions):
            if not position & 0xFFFF:
                report_progress(TASK, position, len(instructions))
            for controls, target, matrix in action:
                if matrix is X and not open_qubits and not guards:  # most gates, written out for speed
                    active = self._all
                    for control in controls:
                        active &= qubits[control]
                    qubits[target] ^= active
                else:
                    apply(controls, target, matrix, guards)
            if action or name == BARRIER:
                continue
            if guards or name not in (MEASURE, RESET):
                raise _NoFitError
            if name == RESET:
                open_qubits.pop(operands[0], None)
                qubits[operands[0]] = 0
                continue
            self._close(operands[0])
            if bit is not None:
                self.bits[bit] = qubits[operands[0]]

    def apply(self, controls: tuple[int, ...], target: int, matrix: Matrix, guards: Guards) -> None:
        if (moves := self._moves.get(matrix)) is None:
            raise _NoFitError
        is_phase, open_qubits = not matrix[1], self._open
        for control in controls:
            if control in open_qubits:
                if is_phase and target not in open_qubits:  # a controlled phase is symmetric
                    others = tuple(target if qubit == control else qubit for qubit in controls)
                    self.apply(others, control, matrix, guards)
                    return
                self._close(control)
        active = self._passing(guards) if guards else self._all
        for control in controls:
            active &= self.qubits[control]
        if not active:
            return
        if target in open_qubits:
            self._move(target, open_qubits.pop(target), matrix, moves, active)
        elif matrix[0] and matrix[1]:
            self._move(
                target, {0: self._all ^ self.qubits[target], 1: self.qubits[target]}, matrix, moves, active
            )
        elif not is_phase:
            self.qubits[target] ^= active

    def _move(
        self, qubit: int, before: dict[int, int], matrix: Matrix, moves: dict[int, int], active: int
    ) -> None:
        after: dict[int, int] = {}
        for state, lanes in before.items():
            if moved := lanes & active:
                if (new := moves.get(state)) is None:
                    new = moves[state] = self._states.after(matrix, state)
                after[new] = after.get(new, 0) | moved
            if moved != lanes:
                after[state] = after.get(state, 0) | lanes ^ moved
        if max(after) <= 1:
            self.qubits[qubit] = after.get(1, 0)
        elif len(after) <= _MOST_IN_ONE_QUBIT:
            self._open[qubit] = after
        else:
            raise _NoFitError

    def _passing(self, guards: Guards) -> int:
        """The lanes in which a test of one bit has the answer that is needed."""
        (condition, answer), *inner = guards
        if inner or condition.is_kept or len(condition.bits) != 1:
            raise _NoFitError
        ones = self.bits[bit := condition.bits[0]]
        cases = ((0, self._all ^ ones), (1, ones))
        return sum(lanes for value, lanes in cases if lanes and condition.holds({bit: value}) == answer)

    def _close(self, qubit: int) -> None:
        """Gives each value of an open qubit a copy of every lane."""
        if (states := self._open.pop(qubit, None)) is None:
            return
        chances = (abs(self._states.pairs[state][1]) ** 2 for state in states)
        if 2 * self.count > self._most or any(abs(chance - 0.5) > 1e-12 for chance in chances):
            raise _NoFitError
        count = self.count
        self.qubits[:] = [lanes | lanes << count for lanes in self.qubits]
        for table in (self.bits, *self._open.values()):
            table.update({key: lanes | lanes << count for key, lanes in table.items()})
        self.qubits[qubit] = self._all << count
        self.count, self._all = 2 * count, self._all | self._all << count

    def close_all(self) -> None:
        is_product = self.count == 1 and self._open  # whose outcomes are better listed as a product
        if is_product or self.count << len(self._open) > self._most:
            raise _NoFitError
        for qubit in list(self._open):
            self._close(qubit)
