# Trade margin against offsets and bearing length on m/v Solin, with a bearing free to move.
# The ship is that of the `solin` study; lines marked "assumed" are not published.
format: 1
name: m/v Solin, margin against offsets and bearing length
gravity_m_s2: 9.81

shaft:
  segments: segments.csv
  youngs_modulus_MPa: 206010
  shear_modulus_MPa: 79235
  density_kg_m3: 7850
  shear_coefficient: 0.9

drive: {power_kW: 7500, speed_rpm: 110}
propeller: {x_mm: 865, diameter_mm: 6000, weight_kN: 125.318, thrust_kN: 899.72}

loads:
  turning_wheel: {x_mm: 13589, weight_kN: 57.4866}
  chain_drive: {x_mm: 14278, weight_kN: -79.1}
  crank_1: {x_mm: 15098, weight_kN: 91.4}
  crank_2: {x_mm: 15948, weight_kN: 91.4}
  crank_3: {x_mm: 16798, weight_kN: 91.4}
  crank_4: {x_mm: 17648, weight_kN: 91.4}

bearings:
  stern: {aft_end_mm: 1924, length_ratio: 2.0, liner: white_metal, slope_mrad: 0}
  intermediate: {x_mm: 7284, offset_mm: 1.1, length_mm: 500}  # length assumed
  main_1: {x_mm: 13918, group: engine}
  main_2: {x_mm: 14673, group: engine}
  main_3: {x_mm: 15523, group: engine}
  main_4: {x_mm: 16373, group: engine}
  main_5: {x_mm: 17223, group: engine}
  main_6: {x_mm: 18073, group: engine}

groups:
  engine: {offset_mm: 0, tilt_mrad: 0.25}

conditions:
  cold: {}
  hot:
    rise_mm: {engine: 0.25}  # thermal growth, assumed
  laden:
    based_on: hot
    rise_mm:  # hull deflection, assumed; adds to the rise of `hot`
      {intermediate: 0.343, main_1: 0.390, main_2: 0.340, main_3: 0.272, main_4: 0.193, main_5: 0.103}
  ahead: {based_on: laden, speed_rpm: 110, thrust_fraction: 1, thrust_offset_pct: {up: 4}}
  turn_port: {based_on: laden, speed_rpm: 110, thrust_fraction: 1, thrust_offset_pct: {starboard: -4}}
  turn_starboard: {based_on: laden, speed_rpm: 110, thrust_fraction: 1, thrust_offset_pct: {starboard: 4}}
  # 70 % speed astern, assumed
  astern: {based_on: laden, speed_rpm: -77, thrust_fraction: -0.49, thrust_offset_pct: {up: 4}}

criteria:
  - {check: minimum_load, conditions: [cold, hot, laden]}
  - {check: bearing_load, conditions: [ahead, astern], min_kN: 5}  # assumed
  - {check: bearing_load, bearings: [engine], max_kN: 290}  # assumed
  - {check: pressure, bearings: [stern]}  # the liner's own limit
  - {check: pressure, bearings: [intermediate], max_MPa: 1.0}
  - {check: slope, bearings: [stern], conditions: [cold, hot, laden], max_mrad: 0.3}
  - {check: length_ratio, bearings: [stern]}  # the liner's own range
  - {check: bending_stress, max_MPa: 35}  # assumed
  - check: flange_load  # corners as [moment kNm, shear kN], assumed
    x_mm: 13524
    conditions: [cold, hot, laden]
    envelope: [[150, 0], [0, 150], [-150, 0], [0, -150]]
  - {check: film, bearings: [stern], conditions: [ahead]}

variables:
  # Optuna chooses these two, and each trial then moves them onto the Pareto front.
  bearings.intermediate.x_mm: {min: 6800, max: 8800}  # room for its seating, assumed
  bearings.stern.length_ratio: {min: 1.5, max: 2.3}
  # These are solved exactly inside each trial.
  bearings.intermediate.offset_mm: {min: -2, max: 3}
  groups.engine.offset_mm: {min: -8, max: 3}
  groups.engine.tilt_mrad: {min: -1.2, max: 0.6}
  bearings.stern.slope_mrad: {min: 0, max: 1.2}

# Several objectives give pareto.parquet. The winner is the feasible design that is best in the
# first; margins are raised and anything else is lowered, unless `goal` says otherwise.
objectives:
  - margin
  - offset_size_mm  # the largest offset of any bearing
  - bearing_length_mm

sweep: {method: latin_hypercube, designs: 32768, seed: 1, responses: [friction_loss_kW]}
search: {trials: 48, seed: 1}  # raise `trials` and run again to fill in the front
