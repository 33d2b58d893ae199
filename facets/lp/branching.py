"""Which variable to branch on: pseudocosts, started by strong branching while they are unreliable."""

import math
from collections.abc import Mapping

from .highs import Highs

_RELIABLE = 2  # observations in each direction
_PROBES_PER_NODE = 12
_PROBES_WITHOUT_GAIN = 5
_PROBE_ITERATIONS = 40
_LEAST_GAIN = 1e-6


class Pseudocosts:
    """The mean rise of the objective for each unit by which a variable was pushed down or up."""

    def __init__(self) -> None:
        self._records: dict[tuple[int, bool], tuple[float, int]] = {}
        self._sum, self._count = 0.0, 0

    def record(self, j: int, upwards: bool, distance: float, gain: float) -> None:
        if math.isfinite(gain) and distance > 1e-9:
            rate = max(gain, 0.0) / distance
            rates, count = self._records.get((j, upwards), (0.0, 0))
            self._records[j, upwards] = rates + rate, count + 1
            self._sum, self._count = self._sum + rate, self._count + 1

    def _gain(self, j: int, upwards: bool, distance: float) -> float:
        rates, count = self._records.get((j, upwards)) or (self._sum or 1.0, self._count or 1)
        return max(distance * rates / count, _LEAST_GAIN * distance)

    def _is_reliable(self, j: int) -> bool:
        return all(self._records.get((j, upwards), (0, 0))[1] >= _RELIABLE for upwards in (False, True))

    def choose(
        self, parts: Mapping[int, float], floors: Mapping[int, int], highs: Highs | None, room: float
    ) -> int:
        """`parts` are the fractional parts. A side whose objective rises by `room` can be closed."""
        scores = {j: self._gain(j, False, part) * self._gain(j, True, 1 - part) for j, part in parts.items()}
        ranked = sorted(scores, key=lambda j: -scores[j])
        doubtful = [j for j in ranked if not self._is_reliable(j)][:_PROBES_PER_NODE]
        if highs is None or len(ranked) == 1 or not doubtful:
            return ranked[0]
        objective, saved = highs.objective(), highs.save()
        best = next((j for j in ranked if self._is_reliable(j)), None)
        fruitless = 0
        for j in doubtful:
            gains = []
            for upwards, lower, upper in ((False, -math.inf, floors[j]), (True, floors[j] + 1, math.inf)):
                gain = highs.probe(j, lower, upper, _PROBE_ITERATIONS) - objective
                highs.restore(saved)
                self.record(j, upwards, 1 - parts[j] if upwards else parts[j], min(gain, room))
                gains.append(max(gain, _LEAST_GAIN))
            if max(gains) >= room:
                return j
            scores[j] = gains[0] * gains[1]
            best, fruitless = (j, 0) if best is None or scores[j] > scores[best] else (best, fruitless + 1)
            if fruitless == _PROBES_WITHOUT_GAIN:
                break
        return ranked[0] if best is None else best
