import shaftline

study = shaftline.load_study("studies/solin/study.yaml")
sections = {
    "variables": {"bearings.stern.length_ratio": {"min": 1.5, "max": 2.3, "step": 0.05}},
    "criteria": [{"check": "pressure", "bearings": ["stern"], "max_MPa": 0.5}],
    "objectives": ["bearing_length_mm", "margin"],
    "sweep": {"method": "grid"},
    "search": {"trials": 4},
}
front = shaftline.optimise(shaftline.change(study, sections)).pareto
print(front[["bearings.stern.length_ratio", "bearing_length_mm", "margin"]])
assert front["margin"].is_monotonic_increasing
