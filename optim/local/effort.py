"""How much work a local optimisation may take."""

from dataclasses import dataclass, replace

_ROUNDS_ON_STEPS = 8


@dataclass(frozen=True)
class Effort:
    thorough: bool
    rounds: int
    """Of successive programmes, for each subproblem."""
    levels: int
    """How many next-worst margins are raised in turn; with none, ties are left as they fall."""
    nodes: int
    """Of branch and bound over the steps."""
    draw_rounds: int
    """Of adding worst cases to a robust programme."""
    resolution: float = 0.0
    """A smaller gain is not worth a round, and steps aim twice this far inside their floors."""
    radius: float = 1.0
    """Of the first trust region, as a share of each range."""
    local: bool = False
    """Whether the margins are so curved that moves are kept short, and the steps come last."""

    def on_steps(self) -> "Effort":
        """For the few steps beside an optimum."""
        rounds = min(self.rounds, _ROUNDS_ON_STEPS) if self.resolution else self.rounds
        return replace(self, rounds=rounds, radius=1.0)


QUICK = Effort(thorough=False, rounds=4, levels=3, nodes=300, draw_rounds=6)
THOROUGH = Effort(thorough=True, rounds=40, levels=200, nodes=20_000, draw_rounds=20)

_GEOMETRY = replace(QUICK, rounds=60, levels=1, radius=0.25, local=True)
_COUPLED = replace(_GEOMETRY, rounds=25, levels=0, draw_rounds=2, resolution=1e-3, radius=0.1)
_COUPLED_THOROUGH = replace(_COUPLED, thorough=True, draw_rounds=5, resolution=5e-4)
SCREENING = replace(_COUPLED, rounds=0, draw_rounds=0)
"""The start is only put on its steps and scored."""


def effort_for(thorough: bool, *, coupled: bool, geometry: bool = False) -> Effort:
    """`coupled` where a higher model judges, and `geometry` where more than offsets vary."""
    if coupled:
        return _COUPLED_THOROUGH if thorough else _COUPLED
    if geometry:
        return replace(_GEOMETRY, thorough=thorough, draw_rounds=THOROUGH.draw_rounds)
    return THOROUGH if thorough else QUICK
