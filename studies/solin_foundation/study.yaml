# Align m/v Solin's shaft line and lay out its engine's foundation together.
# The line is published but for what is marked "assumed"; the whole foundation is assumed.
format: 1
name: m/v Solin on an assumed foundation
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
  stern: {aft_end_mm: 1924, length_ratio: 1.75, liner: white_metal, slope_mrad: 0}
  intermediate: {x_mm: 7284, offset_mm: 1.1, length_mm: 500}  # length assumed
  main_1: {x_mm: 13918, group: engine}
  main_2: {x_mm: 14673, group: engine}
  main_3: {x_mm: 15523, group: engine}
  main_4: {x_mm: 16373, group: engine}
  main_5: {x_mm: 17223, group: engine}
  main_6: {x_mm: 18073, group: engine}

groups:
  engine: {offset_mm: 0, tilt_mrad: 0.25}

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
  bearings.intermediate.offset_mm: {min: -2, max: 3}
  groups.engine.offset_mm: {min: -8, max: 3}
  groups.engine.tilt_mrad: {min: -1.2, max: 0.6}
  bearings.stern.slope_mrad: {min: 0, max: 1.2}
  foundation.bolts.pitch_mm: {min: 280, max: 330, step: 5}
  foundation.bolts.preload_kN: {min: 180, max: 380, step: 10}
  foundation.chocks.length_mm: {min: 440, max: 600, step: 10}
  foundation.chocks.height_mm: {min: 35, max: 70, step: 5}

# The best margin first, and then the least resin.
objectives: [margin, foundation.resin_volume_l]

sweep: {method: sobol, designs: 16384, seed: 1}
search: {trials: 40, seed: 1}
