"""A shaft on point supports that only push, followed from one change of contact to the next.

With the shaft lifted `g` off its supports the reactions are `R0 + K g`, K being the influence
coefficients. This linear complementarity problem is solved exactly by the principal pivoting method
of Cottle and Dantzig: one lift is raised at a time, stopping wherever a support lets go or is
touched. That is also just what a jack does.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np

from shaftline.core.arrays import Array, Mask
from shaftline.core.errors import SolveError
from shaftline.core.yard.setups import can_stand

Change: TypeAlias = Literal["unloads", "lands", "touches_top", "leaves_top"]
WORDS: dict[Change, str] = {
    "unloads": "unloads",
    "lands": "takes load",
    "touches_top": "touches its top shell",
    "leaves_top": "leaves its top shell",
}

_NEGLIGIBLE = 1e-9
"""Of the greatest reaction, or of the greatest rate of one."""
_CHANGES_A_SUPPORT = 20
_UNSETTLED = (
    "the shaft finds no rest on its supports, but would tip or lift off: check where they stand, "
    "and the loads and their units"
)


@dataclass
class Contact:
    """Each vector has an entry a support."""

    influence: Array
    motions: Array
    """A column for each way in which the shaft can move without bending."""
    reactions: Array
    clearances: Array
    """Infinite where there is no top shell."""
    lifts: Array
    free: Mask
    """Touching neither shell."""

    @classmethod
    def held(
        cls, influence: Array, motions: Array, reactions: Array, clearances: Array
    ) -> "Contact":
        """The shaft held down on every support."""
        lifts = np.zeros(len(reactions))
        return cls(influence, motions, reactions.copy(), clearances.copy(), lifts, lifts > 0)

    @property
    def on_top(self) -> Mask:
        return ~self.free & (self.lifts > 0)

    def let_go(self, supports: Mask) -> None:
        """Of a held shaft, whether it then lies above these supports or sinks through them."""
        own = self.influence[np.ix_(supports, supports)]
        self.lifts[supports] = -np.linalg.solve(own, self.reactions[supports])
        self.reactions = np.where(supports, 0.0, self.reactions + self.influence @ self.lifts)
        self.free = supports

    def settle(self) -> None:
        """Let go of each support that pulls."""
        slack = _NEGLIGIBLE * np.abs(self.reactions).max()
        for _ in range(_CHANGES_A_SUPPORT * len(self.lifts)):
            pull = np.where(self.on_top, 0, -self.reactions)
            support = int(pull.argmax())
            if pull[support] <= slack:
                return
            for changed, _change in self.raising(support):
                if changed == support:
                    break
        raise SolveError(_UNSETTLED)

    def raising(self, driven: int) -> Iterator[tuple[int, Change]]:
        """Raise the shaft at one support, pausing at each change of contact, its own included."""
        for _ in range(_CHANGES_A_SUPPORT * len(self.lifts)):
            rise, gain = self.rates(driven)
            steps = self._steps(driven, rise, gain)
            support = int(steps.argmin())
            if np.isinf(steps[support]):
                break
            self.lifts += steps[support] * rise
            self.reactions += steps[support] * gain
            yield support, self._switch(support, rise[support], driven)
        raise SolveError(_UNSETTLED)

    def rates(self, driven: int, free: Mask | None = None) -> tuple[Array, Array]:
        """How the lifts and reactions change with the lift at one support."""
        free = self.free if free is None else free
        rise = np.zeros(len(free))
        rise[driven] = 1
        rise[free] = -np.linalg.solve(
            self.influence[np.ix_(free, free)], self.influence[free, driven]
        )
        rise[np.abs(rise) < _NEGLIGIBLE] = 0
        # A shaft that cannot stand on the other supports only turns, and no reaction changes.
        bends = can_stand(self.motions[~free & (np.arange(len(free)) != driven)])
        gain = np.where(free | (not bends), 0.0, self.influence @ rise)
        gain[np.abs(gain) < _NEGLIGIBLE * np.abs(gain).max()] = 0
        return rise, gain

    def _steps(self, driven: int, rise: Array, gain: Array) -> Array:
        """How far the driven lift can grow before each support's contact changes."""
        with np.errstate(divide="ignore", invalid="ignore"):
            to_zero = -self.reactions / gain
            to_shell = np.where(rise > 0, self.clearances - self.lifts, -self.lifts) / rise
        # A support that still pulls stays held until its own turn comes.
        easing = np.where(self.on_top, gain > 0, (gain < 0) & (self.reactions >= 0))
        easing[driven] = gain[driven] > 0 and self.reactions[driven] < 0
        steps = np.minimum(np.where(easing, to_zero, np.inf), np.where(rise, to_shell, np.inf))
        return np.asarray(np.maximum(steps, 0))

    def _switch(self, support: int, rise: float, driven: int) -> Change:
        at_top = self.lifts[support] >= self.clearances[support] * (1 - _NEGLIGIBLE)
        if self.free[support] or (support == driven and at_top):
            self.free[support] = False
            self.lifts[support] = self.clearances[support] if rise > 0 else 0
            return "touches_top" if rise > 0 else "lands"
        self.free[support] = True
        self.reactions[support] = 0
        return "leaves_top" if at_top else "unloads"
