# Trade margin against offsets and bearing length on m/v Solin, with a bearing free to move.
# The ship is that of the `solin` study; lines marked "assumed" are not published.
format: 1
name: m/v Solin, margin against offsets and bearing length
extends: ../solin/study.yaml
model: linear  # a front needs many optima. The run also gives its winner in the higher models

drive: {x_mm: null}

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
  bearings.stern.liner: null
  bearings.intermediate.x_mm: {min: 6800, max: 8800}  # room for its seating, assumed

# Several objectives give pareto.parquet. The winner is the feasible design that is best in the
# first; margins are raised and anything else is lowered, unless `goal` says otherwise.
objectives:
  - margin
  - offset_size_mm  # the largest offset of any bearing
  - bearing_length_mm

sweep: {method: latin_hypercube, designs: 32768, seed: 1, responses: [friction_loss_kW]}
search: {trials: 48, seed: 1}  # raise `trials` and run again to fill in the front
flanges: null
yard: null
