# A study as a user stored it in format 1. Never edit it: it must open in every later release.
# The 8G95ME-C9 of Buotic (2024).
format: 1
name: Stored foundation
gravity_m_s2: 9.81

foundation:
  machine: {mass_kg: 1614502, centre_x_mm: 7109.3, thrust_kN: 3469.714, shaft_height_mm: 2060}
  chocks: {resin: epocast_36, length_mm: 27334, width_mm: 432.5, hole_area_mm2: 438603}
  bolts:
    thread: M68x6
    smallest_diameter_mm: 58
    yield_strength_MPa: 560
    preload_kN: 1043.273
    stiffness_kN_mm: 1018.962
    rows: bolts.csv

conditions:
  stopped: {}
  ahead: {thrust_fraction: 1}
