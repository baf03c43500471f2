# Find which errors and doubts matter most to the best alignment of m/v Solin.
# The ship is that of the `solin` study; lines marked "assumed" are not published.
format: 1
name: m/v Solin, sensitivity of the best alignment
extends: ../solin_pareto/study.yaml

variables:
  bearings.intermediate.offset_mm: {min: -1, max: 1}
  groups.engine.offset_mm: {min: -2, max: 1}
  groups.engine.tilt_mrad: {min: -0.3, max: 0.3}
  bearings.stern.slope_mrad: {min: 0, max: 1}
  bearings.intermediate.x_mm: null

objectives: null
sweep: null
search: {trials: 8}

sensitivity:
  about: winner  # or `given`
  # Any field may be varied, whether or not the search chose it. All these ranges are assumed.
  variables:
    bearings.stern.slope_mrad: {plus_minus: 0.1}
    bearings.intermediate.offset_mm: {plus_minus: 0.2}
    groups.engine.offset_mm: {plus_minus: 0.2}
    groups.engine.tilt_mrad: {plus_minus: 0.05}
    conditions.hot.rise_mm.engine: {min: 0.1, max: 0.4}
    conditions.laden.rise_factor: {min: 0.7, max: 1.3}  # scales the hull's deflection
  responses:
    - margin
    - conditions.laden.bearings.intermediate.reaction_kN
    - margin_slope
  maps:
    - [bearings.intermediate.offset_mm, groups.engine.offset_mm]
  points: 61
  samples: 4096  # base samples: the Sobol indices take 4096 x (6 + 2) designs
  seed: 1
