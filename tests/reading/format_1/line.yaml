# A study as a user stored it in format 1. Never edit it: it must open in every later release.
# In `cold` it is m/v Solin as published; the rest is made up, to use each section.
format: 1
name: Stored line
gravity_m_s2: 9.81

shaft:
  segments: segments.csv
  youngs_modulus_MPa: 206010
  shear_modulus_MPa: 79235
  density_kg_m3: 7850
  shear_coefficient: 0.9
drive: {power_kW: 7500, speed_rpm: 110, x_mm: 13524}
propeller: {x_mm: 865, diameter_mm: 6000, weight_kN: 125.318, thrust_kN: 899.72, rotation: right}

loads:
  turning_wheel: {x_mm: 13589, weight_kN: 57.4866}
  chain_drive: {x_mm: 14278, weight_kN: -79.1}
  crank_1: {x_mm: 15098, weight_kN: 91.4}
  crank_2: {x_mm: 15948, weight_kN: 91.4}
  crank_3: {x_mm: 16798, weight_kN: 91.4}
  crank_4: {x_mm: 17648, weight_kN: 91.4}

bearings:
  stern: {aft_end_mm: 1924, length_mm: 950, liner: ours, slope_mrad: 0.9, clearance_mm: 0.8, grooves: sides}
  intermediate: {x_mm: 7284, offset_mm: 1.1, length_ratio: 1.2}
  main_1: {x_mm: 13918, group: engine}
  main_2: {x_mm: 14673, group: engine}
  main_3: {x_mm: 15523, group: engine}
  main_4: {x_mm: 16373, group: engine}
  main_5: {x_mm: 17223, group: engine}
  main_6: {x_mm: 18073, group: engine}
groups:
  engine: {offset_mm: 0, tilt_mrad: 0.25}

liners:
  ours: {based_on: white_metal, lubricant: our_oil, max_pressure_MPa: 0.7, source: maker's letter}
lubricants:
  our_oil: {based_on: iso_vg_100, temperature_C: 45}

conditions:
  cold: {}
  hot: {rise_mm: {engine: 0.25}}
  astern: {based_on: hot, speed_rpm: -110, thrust_fraction: -1, thrust_offset_pct: {up: 4}}

criteria:
  - {check: minimum_load, conditions: [cold, hot]}
  - {check: bearing_load, bearings: [engine], min_kN: 5, max_kN: 290}
  - {check: pressure, bearings: [stern]}
  - {check: slope, bearings: [stern], max_mrad: 0.3}
  - {check: length_ratio, bearings: [stern]}
  - {check: bending_stress, max_MPa: 35}
  - {check: flange_load, x_mm: 13524, envelope: [[150, 0], [0, 150], [-150, 0], [0, -150]]}
  - {check: coupling_bolts, max_MPa: 200}
  - {check: film, bearings: [stern], conditions: [astern], required: false}

variables:
  bearings.intermediate.offset_mm: {min: -2, max: 3, step: 0.01}
  groups.engine.tilt_mrad: {min: -1.2, max: 0.6}
  bearings.stern.liner: {choices: [ours, compac]}
objectives: [margin, offset_size_mm]
tolerances:
  bearings.intermediate.offset_mm: {plus_minus: 0.1}
  conditions.hot.rise_factor: {plus_minus_pct: 20, distribution: normal}
robustness: {optimise: worst_case, samples: 1000, seed: 1}
sweep: {method: sobol, designs: 1024, seed: 1, responses: [friction_loss_kW]}
search: {trials: 8, seed: 1}
sensitivity:
  about: winner
  variables:
    bearings.intermediate.x_mm: {plus_minus: 50}
    conditions.hot.rise_mm.engine: {min: 0.1, max: 0.4}
  responses: [margin, conditions.hot.bearings.intermediate.reaction_kN]
  maps:
    - [bearings.intermediate.x_mm, conditions.hot.rise_mm.engine]
  points: 11
  samples: 256
  seed: 1

flanges:
  aft_coupling: {x_mm: 6224, bolts: {count: 10, circle_diameter_mm: 640, diameter_mm: 75}}
  engine_coupling: {x_mm: 13524}
yard:
  temporary_supports:
    trestle: {x_mm: 12300}
  hold_downs:
    strap: {x_mm: 6100, force_kN: 50}
  stages:
    aft_coupled: {coupled: [aft_coupling], temporary_supports: [trestle], hold_downs: [strap]}
  jacks:
    intermediate: {x_mm: 7884, piston_area_mm2: 3318}
  gauges:
    aft: {x_mm: 5800, bridge: full, gauge_factor: 2.1}
  movable: [intermediate, engine]
