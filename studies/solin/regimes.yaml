# Choose offsets and a double-slope bore that keep m/v Solin's oil film whole in every regime.
# Geometry, weights, power and thrust are published; lines marked "assumed" are not.
format: 1
name: m/v Solin, a whole film in every regime
extends: study.yaml
model: film

# The weight is as it acts on the shaft. Mass, blades and the assumed inertia are for whirling.
propeller: {mass_kg: 14446, blades: 4, polar_inertia_kg_m2: 25170.7}

bearings:
  # The bore has two slopes that meet at a knuckle. As given it is a first guess.
  stern: {offset_of: shaft, slope_mrad: 0.8, aft_slope_mrad: 1.0, knuckle_fraction: 0.25}
  main_1: {stiffness_kN_mm: 3000}  # stiffnesses assumed
  main_2: {stiffness_kN_mm: 3000}
  main_3: {stiffness_kN_mm: 3000}
  main_4: {stiffness_kN_mm: 3000}
  main_5: {stiffness_kN_mm: 3000}
  main_6: {stiffness_kN_mm: 3000}

# There is no check on slope: it stands in for the film, which is judged here directly.
criteria:
  - {check: minimum_load, conditions: [cold, hot, laden]}
  - {check: bearing_load, name: load_under_way, conditions: [ahead, astern], min_kN: 5}  # assumed
  - {check: bearing_load, name: engine_load, bearings: [engine], max_kN: 290}  # assumed
  - {check: pressure, name: stern_pressure, bearings: [stern]}  # the liner's own limit
  - {check: pressure, name: intermediate_pressure, bearings: [intermediate], max_MPa: 1.0}
  - {check: length_ratio, bearings: [stern]}  # the liner's own range
  - {check: bending_stress, max_MPa: 40}  # assumed
  - check: flange_load  # corners as [moment kNm, shear kN], assumed
    x_mm: 13524
    conditions: [cold, hot, laden]
    envelope: [[150, 0], [0, 150], [-150, 0], [0, -150]]
  - {check: min_film, bearings: [stern], min_um: 5}  # assumed
  - {check: peak_pressure, bearings: [stern], required: false}
  - {check: temperature, bearings: [stern], required: false}

variables:  # in steps that a yard can set
  bearings.intermediate.offset_mm: {min: -2, max: 3, step: 0.01}
  groups.engine.offset_mm: {min: -8, max: 3, step: 0.01}
  groups.engine.tilt_mrad: {min: -1.2, max: 0.6, step: 0.005}
  bearings.stern.slope_mrad: {min: 0, max: 1.5, step: 0.01}
  bearings.stern.aft_slope_mrad: {min: 0, max: 2.5, step: 0.01}
  bearings.stern.knuckle_fraction: {min: 0.1, max: 0.4, step: 0.01}
  bearings.stern.length_ratio: {min: 1.5, max: 2.3, step: 0.05}
  bearings.stern.liner: null

tolerances:  # all assumed, and uniform over their ranges
  bearings.intermediate.offset_mm: {plus_minus: 0.05}
  groups.engine.offset_mm: {plus_minus: 0.05}
  bearings.stern.slope_mrad: {plus_minus: 0.02}
  bearings.stern.aft_slope_mrad: {plus_minus: 0.02}
  conditions.laden.rise_factor: {plus_minus_pct: 20}

sweep: {designs: 1024}
search: {trials: 24}
