import shaftline

solin = shaftline.load_study("studies/solin/study.yaml")
offsets = dict(list(solin.variables.items())[:4])
study = shaftline.change(
    solin,
    {"variables": offsets, "bearings.stern.length_ratio": 1.75, "sweep": None, "search.trials": 1},
)
explanation = shaftline.optimise(study).explanation
assert explanation["optimum"]["status"] == "proved"
for path, window in explanation["windows"].items():
    print(path, window["min"], window["value"], window["max"])
