"""How a sensitivity table was made, and what in it is in doubt."""

import pandas as pd

from shaftline.core.sections.sensitivity import Sensitivity
from shaftline.optim.sensitivity.indices import RESAMPLES


def methods(settings: Sensitivity, table: pd.DataFrame) -> list[str]:
    """Paragraphs on how the figures of a sensitivity table were found."""
    count, kinds = table.variable.nunique(), set(table.analysis)
    design = "winning" if settings.about == "winner" else "given"
    paragraphs = [
        f"The {design} design was varied and solved with the {settings.model} model, without "
        "optimising it again. Each curve moves one variable"
        f"{', and each map two,' if 'map' in kinds else ''} through at most {settings.points} even "
        "steps of its range, or through all its choices, while the others keep their values."
    ]
    if "indices" in kinds:
        paragraphs.append(
            f"Sobol indices take the {count} variables as independent and uniform over their "
            f"ranges. They come from {settings.samples} base samples of a scrambled Sobol sequence "
            f"with seed {settings.seed}, which is {settings.samples * (count + 2)} designs, by the "
            "saltelli_2010 estimators of scipy.stats.sobol_indices. The "
            f"{100 * settings.confidence:g} % intervals are percentiles of {RESAMPLES} bootstrap "
            "resamples of the base samples, drawn with the same seed."
        )
    return paragraphs


def cautions(table: pd.DataFrame) -> list[str]:
    """Every unsolved or doubtful design of a sensitivity table is counted here."""
    noted = table[table.note.notna()]
    indices = noted[noted.analysis == "indices"].drop_duplicates("response")
    lines = [f"Indices of {row.response}: {row.note}" for row in indices.itertuples()]
    points = table[
        table.analysis.isin(["curve", "map"]) & (table.response == table.response.iloc[0])
    ]
    solved = points.value.notna()
    for notes, what in (
        (points.note[~solved], "could not be solved"),
        (points.note[solved], "carry a warning"),
    ):
        if count := notes.count():
            where = f"{count} of the {len(points)} designs on the curves and maps"
            lines.append(f"{where} {what} ({notes.mode().iloc[0]}).")
    return lines
