import numpy as np
import pandas as pd
import shaftline

study = shaftline.load_study("studies/solin_robust/study.yaml")
design = shaftline.change(study, dict(zip(study.variables, [1.23, 0.03, 0.21, 0.78])))
generator = np.random.default_rng(0)
built = pd.DataFrame({"conditions.laden.rise_factor": generator.lognormal(0, 0.2, 2000)})
print(shaftline.score(design, built)["feasible"].mean())
