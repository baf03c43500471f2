# m/v Solin with offsets that pass, to be installed and checked in the yard.
# The readings in simulated/ are made for it. Geometry, weights, power and thrust are published;
# the bolts, the `yard` section and lines marked "assumed" are not.
format: 1
name: m/v Solin, aligned
extends: study.yaml

bearings:
  stern: {length_ratio: 1.75, slope_mrad: 0.985}
  intermediate: {offset_mm: 1.727}

groups:
  engine: {offset_mm: -3.321, tilt_mrad: -0.570}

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

variables: null
sweep: null
search: null
