# Align m/v Solin's shaft line and lay out its engine's foundation together.
# The line is published but for what is marked "assumed"; the whole foundation is assumed.
format: 1
name: m/v Solin on an assumed foundation
extends: ../solin/study.yaml

drive: {x_mm: null}

bearings:
  stern: {length_ratio: 1.75}

# Thrust and torque are the line's. x is the shaft's, so the bedplate starts at 13.6 m.
foundation:
  machine:
    mass_kg: 195000
    centre_x_mm: 16400
    centre_height_mm: 2700
    shaft_height_mm: 1085
    temperature_C: 50
    bearings: [engine]  # their offsets are those to set before pouring
  bedplate: {aft_end_mm: 13600, length_mm: 5900, width_mm: 3150, foot_width_mm: 420}
  chocks: {resin: chockfast_orange, bolts_per_chock: 2, length_mm: 560, width_mm: 330, height_mm: 45}
  bolts:
    count: 36
    pitch_mm: 320
    thread: M42
    smallest_diameter_mm: 33
    yield_strength_MPa: 640
    preload_kN: 280
    steps:
      - {length_mm: 42, kind: engaged}
      - {length_mm: 380, kind: shank}
      - {length_mm: 42, kind: engaged}
    tensioner_area_mm2: 2900
  stoppers: {end_kN: 900}
  pouring: {temperature_C: 20}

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
  - {check: weight_pressure}
  - {check: total_pressure}
  - {check: total_preload}
  - {check: bolt_safety}
  - {check: bolt_shank}
  - {check: chock_temperature}
  - {check: chock_height}
  - {check: chock_length}
  - {check: settlement, required: false}
  - {check: chock_fit}
  - {check: chock_gap}
  - {check: chock_bolt}
  - {check: nut_room}
  - {check: chock_pressure}
  - {check: bolt_service_safety}
  - {check: joint_opening}
  - {check: sliding}

variables:
  bearings.stern.length_ratio: null
  bearings.stern.liner: null
  foundation.bolts.pitch_mm: {min: 280, max: 330, step: 5}
  foundation.bolts.preload_kN: {min: 180, max: 380, step: 10}
  foundation.chocks.length_mm: {min: 440, max: 600, step: 10}
  foundation.chocks.height_mm: {min: 35, max: 70, step: 5}

# The best margin first, and then the least resin.
objectives: [margin, foundation.resin_volume_l]

sweep: {designs: 16384}
search: {trials: 40}
flanges: null
yard: null
