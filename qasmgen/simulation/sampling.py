"""Shots: they are dealt out among the branches, and then among each branch's outcomes."""

from collections import Counter
from collections.abc import Iterable, Sequence

import numpy as np

from qasmgen.simulation.distribution import Distribution


class Sampler:
    def __init__(self, shots: int, seed: int | None) -> None:
        self._shots = shots
        self._random = np.random.default_rng(seed)

    def share(self, weight: float, chance_of_one: float) -> tuple[float, float]:
        shots = round(weight * self._shots)
        ones = int(self._random.binomial(shots, chance_of_one))
        return (shots - ones) / self._shots, ones / self._shots

    def random_bits(self, count: int) -> int:
        return int.from_bytes(self._random.bytes(count // 8 + 1)) & (1 << count) - 1

    def counts_among(self, keys: Sequence[int]) -> Counter[int]:
        """Of outcomes that are equally likely."""
        drawn = self._random.multinomial(self._shots, np.full(len(keys), 1 / len(keys))).tolist()
        return Counter({key: count for key, count in zip(keys, drawn, strict=True) if count})

    def counts(self, distributions: Iterable[Distribution]) -> Counter[int]:
        """By key."""
        counts: Counter[int] = Counter()
        for distribution in distributions:
            keys = np.full(round(distribution.weight * self._shots), distribution.certain, dtype=object)
            for factor in distribution.factors:
                chances = np.asarray(factor.probabilities)
                draws = self._random.choice(len(chances), size=len(keys), p=chances / chances.sum())
                indices, which = np.unique(draws, return_inverse=True)
                keys |= np.array([factor.key(index) for index in indices.tolist()], dtype=object)[which]
            counts.update(keys.tolist())
        return counts
