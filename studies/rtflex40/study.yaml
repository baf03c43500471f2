# Choose the stern bearing of the RT-flex40 ship of Sitic (2024): liner, length and bore slope.
# Every design is solved with the film model, at three speeds in four regimes.
# Spans and overhang are recovered from the published results; lines marked "assumed" are not published.
format: 1
name: RT-flex40 ship, choice of stern bearing
gravity_m_s2: 9.81

shaft:
  segments:  # the propeller's weight in water is spread over the first 500 mm
    - {length_mm: 500, aft_diameter_mm: 350, medium: seawater, line_load_kN_m: 203.894}
    - {length_mm: 18350, aft_diameter_mm: 350}
  youngs_modulus_MPa: 193000
  density_kg_m3: 7850
  shear_coefficient: none

drive: {power_kW: 4550, speed_rpm: 146}
propeller: {x_mm: 0, diameter_mm: 4000, weight_kN: 0, thrust_kN: 315.051}

bearings:
  # The liners differ in clearance, so each is set to hold the shaft at the same height.
  stern: {aft_end_mm: 500, length_ratio: 2, liner: white_metal, slope_mrad: 0, offset_of: shaft}
  line_1: {x_mm: 6850}
  line_2: {x_mm: 12850}
  engine: {x_mm: 18850}

# Full speed as published. Half and slow are 60 % and 30 % of it (assumed), with thrust as speed squared.
conditions:
  rest: {}
  ahead: {speed_rpm: 146, thrust_fraction: 1, thrust_offset_pct: {up: 4}}
  port: {based_on: ahead, thrust_offset_pct: {starboard: -4}}
  starboard: {based_on: ahead, thrust_offset_pct: {starboard: 4}}
  astern: {based_on: ahead, speed_rpm: -146, thrust_fraction: -1}
  ahead_half: {based_on: ahead, speed_rpm: 87.6, thrust_fraction: 0.36}
  port_half: {based_on: port, speed_rpm: 87.6, thrust_fraction: 0.36}
  starboard_half: {based_on: starboard, speed_rpm: 87.6, thrust_fraction: 0.36}
  astern_half: {based_on: astern, speed_rpm: -87.6, thrust_fraction: -0.36}
  ahead_slow: {based_on: ahead, speed_rpm: 43.8, thrust_fraction: 0.09}
  port_slow: {based_on: port, speed_rpm: 43.8, thrust_fraction: 0.09}
  starboard_slow: {based_on: starboard, speed_rpm: 43.8, thrust_fraction: 0.09}
  astern_slow: {based_on: astern, speed_rpm: -43.8, thrust_fraction: -0.09}

# Each limit is the liner's own.
criteria:
  - {check: min_film, model: film}
  - {check: temperature, model: film}
  - check: peak_pressure
    model: film
    conditions: [ahead, port, starboard, astern, ahead_half, port_half, starboard_half, astern_half,
                 ahead_slow, port_slow, starboard_slow, astern_slow]
  # Reported only: nothing slides at rest.
  - {check: peak_pressure, name: pressure_at_rest, model: contact, conditions: [rest], required: false}
  - {check: pressure, conditions: [rest]}
  - {check: length_ratio}

variables:
  bearings.stern.liner: {choices: [white_metal, compac, sxl]}
  bearings.stern.length_ratio: {choices: [1.5, 2.0, 2.5, 3.0]}
  bearings.stern.slope_mrad: {choices: [0.4, 0.5, 0.6, 0.7, 0.8]}

# Of the bearings that pass, the one whose thinnest film is thickest.
objectives:
  - {response: value_min_film, goal: max}

sweep: {method: grid, designs: 60, responses: [value_peak_pressure]}
