import shaftline

study = shaftline.load_study("studies/solin/study.yaml")
assert study.bearings["intermediate"].offset_mm == 1.1
assert not shaftline.solve(study).feasible

sloped = shaftline.change(study, {"bearings.stern.slope_mrad": 1.0})
solution = shaftline.solve(sloped)
print(solution.margin, solution.governing)
print(solution.bearings.loc["cold", ["reaction_kN", "pressure_MPa"]])
print(solution.curves("ahead", x_mm=[865, 2393, 13524]))

import numpy as np
import pandas as pd

designs = pd.DataFrame({"bearings.intermediate.offset_mm": np.linspace(0, 2, 21)})
astern = "conditions.astern.bearings.intermediate.reaction_kN"
scored = shaftline.score(sloped, designs, responses=[astern])
assert scored[astern].is_monotonic_increasing
print(scored.loc[scored["feasible"], ["bearings.intermediate.offset_mm", "margin", "governing"]])

quick = shaftline.change(study, {"sweep.designs": 2048, "search.trials": 16})
table = shaftline.sweep(quick)
print(table["feasible"].mean())

optimum = shaftline.optimise(quick)
assert optimum.feasible
print(optimum.margin, optimum.values)
shaftline.save_study(optimum.study, "best.yaml")
