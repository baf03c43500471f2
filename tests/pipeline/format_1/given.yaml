format: 1
name: Three bearings

shaft:
  segments:
    - {length_mm: 4000, aft_diameter_mm: 320}
    - {length_mm: 5000, aft_diameter_mm: 280}
    - {length_mm: 3000, aft_diameter_mm: 300}

loads:
  propeller: {x_mm: 300, weight_kN: 30}

bearings:
  aft: {x_mm: 1200}
  middle: {x_mm: 6000}
  fore: {x_mm: 11000}

conditions:
  cold: {}
  hot:
    rise_mm: {fore: 0.3}

criteria:
  - {check: bearing_load, min_kN: 10, max_kN: 75}
  - {check: bending_stress, max_MPa: 20}

variables:
  bearings.middle.offset_mm: {min: -3, max: 3}
  bearings.middle.x_mm: {min: 4000, max: 9000}
  loads.propeller.weight_kN:
    choices: [30, 34]

objectives:
  - {response: margin}
  - {response: bearings.middle.x_mm}

sweep: {designs: 64, seed: 3}

search: {trials: 4, seed: 5, finalists: 1}
