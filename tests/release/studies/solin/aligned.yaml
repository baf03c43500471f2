# m/v Solin with offsets that pass, to be installed and checked in the yard.
# The readings in simulated/ are made for it. Geometry, weights, power and thrust are published;
# the bolts, the `yard` section and lines marked "assumed" are not.
format: 1
name: m/v Solin, aligned
gravity_m_s2: 9.81

shaft:
  segments: segments.csv  # cylinders and cones, aft to fore
  youngs_modulus_MPa: 206010
  shear_modulus_MPa: 79235
  density_kg_m3: 7850
  shear_coefficient: 0.9

drive: {power_kW: 7500, speed_rpm: 110, x_mm: 13524}
propeller: {x_mm: 865, diameter_mm: 6000, weight_kN: 125.318, thrust_kN: 899.72}

loads:
  turning_wheel: {x_mm: 13589, weight_kN: 57.4866}
  chain_drive: {x_mm: 14278, weight_kN: -79.1}
  crank_1: {x_mm: 15098, weight_kN: 91.4}
  crank_2: {x_mm: 15948, weight_kN: 91.4}
  crank_3: {x_mm: 16798, weight_kN: 91.4}
  crank_4: {x_mm: 17648, weight_kN: 91.4}

bearings:
  stern: {aft_end_mm: 1924, length_ratio: 1.75, liner: white_metal, slope_mrad: 0.985}
  intermediate: {x_mm: 7284, offset_mm: 1.727, length_mm: 500}  # length assumed
  main_1: {x_mm: 13918, group: engine}
  main_2: {x_mm: 14673, group: engine}
  main_3: {x_mm: 15523, group: engine}
  main_4: {x_mm: 16373, group: engine}
  main_5: {x_mm: 17223, group: engine}
  main_6: {x_mm: 18073, group: engine}

groups:
  engine: {offset_mm: -3.321, tilt_mrad: -0.570}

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
  - {check: coupling_bolts, max_MPa: 200}  # assumed
  - {check: film, bearings: [stern], conditions: [ahead]}

flanges:
  aft_coupling: {x_mm: 6224, bolts: {count: 10, circle_diameter_mm: 640, diameter_mm: 75}}
  engine_coupling: {x_mm: 13524, bolts: {count: 12, circle_diameter_mm: 740, diameter_mm: 70}}

yard:
  temporary_supports:  # each at the height of the coupled shaft, unless given an offset_mm
    aft_trestle: {x_mm: 5900}
    fore_trestle: {x_mm: 12300}
  hold_downs:
    strap: {x_mm: 6100, force_kN: 50}  # or the propeller would tip its shaft
  stages:
    open: {temporary_supports: [aft_trestle, fore_trestle], hold_downs: [strap]}
    aft_coupled: {coupled: [aft_coupling], temporary_supports: [fore_trestle]}
  jacks:  # by the bearing that each checks
    intermediate: {x_mm: 7650, piston_area_mm2: 3318}
    main_1: {x_mm: 13589, piston_area_mm2: 3318}  # under the turning wheel
  gauges:
    aft: {x_mm: 5800, bridge: full, gauge_factor: 2.1}
    middle: {x_mm: 8500, bridge: full, gauge_factor: 2.1}
    fore: {x_mm: 12800, bridge: full, gauge_factor: 2.1}
  movable: [intermediate, engine]  # what a correction may move
