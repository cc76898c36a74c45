# Each case: the origin of its expected values, the inputs, and a relative tolerance, which is 0.001 if none is given.
# Expected: `values.<name>`, `steps.<symbol>`, `zones.<zone>.<attribute>`, or `at.<x>.<y>.<effect>` in metres downwind and across.
# `lethality` counts as an effect.
- origin: RD 52.04.253-90, example 2.1, as printed (also SP 165.1325800.2014, annex Б)
  inputs: {substance: chlorine, mass_t: 40, hours: 1}
  weather: {wind_speed_m_s: 5, air_temp_c: 0, stability: isothermy}
  expect: {values.qe1_t: 1, values.qe2_t: 11.8, values.evaporation_h: 0.64, values.depth_km: 6.84, steps.Gn: 29}
  tolerance: 0.01
- origin: RD example 2.2 from the formula, unrounded. Qe1 = 0.04 × 0.0008 × 2000; G = 0.85 + 0.4 × 0.014/0.05
  inputs: {substance: ammonia, gas_volume_m3: 2000, hours: 1}
  weather: {wind_speed_m_s: 1, air_temp_c: 40, stability: inversion}
  expect: {values.qe1_t: 0.064, values.qe2_t: 0, values.depth_km: 0.962}
- origin: RD example 2.4, as printed in SP 165.1325800.2014, annex Б, where each step is rounded
  inputs: {substance: ammonia, mass_t: 500, hours: 2}
  weather: {wind_speed_m_s: 1, air_temp_c: 20, stability: inversion}
  expect: {steps.G1: 10.2, steps.G2: 25.2, steps.G: 30.3, values.depth_km: 10}
  tolerance: 0.02
- origin: RD example 2.5 from the formula, unrounded. The depth is the 3 h × 5 km/h that the air travels
  inputs: {stock_t: {chlorine: 30, ammonia: 150, acrylonitrile: 200}, hours: 3}
  weather: {wind_speed_m_s: 1, air_temp_c: 0, stability: inversion}
  expect: {values.qe_t: 60.1, values.depth_km: 15}
- origin: Udartseva and Galtsev 2018, table 1. They round Qe before reading the table
  inputs: {substance: ammonia, mass_t: 1.703, layer_m: 0.5}
  weather: &planning {wind_speed_m_s: 1, air_temp_c: 20, stability: inversion}
  expect: {values.depth_km: 0.605, zones.possible.area_m2: 574000, zones.actual.area_m2: 39000}
  tolerance: 0.03
- origin: Udartseva and Galtsev 2018, table 2
  inputs: {substance: ammonia, mass_t: 0.338, below_table: zero}
  weather: *planning
  expect: {values.qe1_t: 0.0024, values.depth_km: 0.38, zones.possible.area_m2: 227000}
  tolerance: 0.03
- origin: Udartseva and Galtsev 2018, table 3, whose 0.6115 km is a misprint for 0.615
  inputs: {substance: ammonia, mass_t: 1, below_table: zero}
  weather: *planning
  expect: {values.qe1_t: 0.0072, values.qe2_t: 0.03, values.depth_km: 0.615}
  tolerance: 0.03
- origin: Worked from the formula. Under the table G1 = 0.38 √0.24336 = 0.18746, beside G2 = 0.38496
  inputs: {substance: ammonia, mass_t: 0.338}
  weather: *planning
  expect: {steps.G1: 0.18746, values.depth_km: 0.47869}
- origin: Worked from the formula. An own bund gives h = 0.8 − 0.2; T = 0.6 × 1.553/0.052; Qe2 = 0.82 × 10 × 4^0.8/T
  inputs: {substance: chlorine, mass_t: 10, bund_height_m: 0.8}
  weather: *planning
  expect: {steps.h: 0.6, values.evaporation_h: 17.919, values.qe2_t: 1.3872}
- origin: Worked from the formula. A shared bund gives h = 34.05/(100 × 0.681)
  inputs: {substance: ammonia, mass_t: 34.05, bund_area_m2: 100}
  weather: *planning
  expect: {steps.h: 0.5, values.evaporation_h: 13.62}
- origin: Worked from the formula. A liquid makes no primary cloud. K7 = 0.7; T = 0.05 × 0.806/(0.007 × 1.5 × 0.7)
  inputs: {substance: acrylonitrile, mass_t: 20}
  weather: {wind_speed_m_s: 2.5, air_temp_c: 10, stability: convection}
  expect: {values.qe1_t: 0, values.evaporation_h: 5.483, values.qe2_t: 0.70769, at.17500.0.arrival_h: 1}
- origin: Worked from the formula. A gas pipeline holds π × 0.25² × 10000 m³ at 50 atm, 4 % of it H2S at 0.0015 t/m³; K3 = 0.036
  inputs: {substance: hydrogen_sulphide, phase: gas, pipe_length_m: 10000, pipe_bore_mm: 500, pressure_atm: 50, content_pct: 4}
  weather: *planning
  expect: {steps.Q0: 5.8905, values.qe1_t: 0.21206, values.qe2_t: 0}
- origin: Worked from the formula. A liquid pipeline holds π × 0.175² × 5000 m³ at 0.681 t/m³
  inputs: {substance: ammonia, phase: liquid, pipe_length_m: 5000, pipe_bore_mm: 350}
  weather: *planning
  expect: {steps.Q0: 327.6}
- origin: The depth table, midway between 2 and 3 m/s at 1 t
  inputs: {substance: chlorine, phase: gas, mass_t: 1}
  weather: {wind_speed_m_s: 2.5, air_temp_c: -10, stability: inversion}
  expect: {values.depth_km: 2.505}
- origin: The depth table's last cell
  inputs: {substance: chlorine, phase: gas, mass_t: 50000}
  weather: {wind_speed_m_s: 20, air_temp_c: 20, stability: isothermy}
  expect: {values.depth_km: 52.37}
- origin: Worked from the formula. An unlisted substance has K3 = 0.6/1.2, K2 = 6.08e-5 × 50 × √64 and K1 = 2 × 30/600
  inputs:
    substance: Reagent 7
    mass_t: 10
    coefficients: {threshold_dose_mg_min_l: 1.2, vapour_pressure_kpa: 50, molar_mass_g_mol: 64, heat_capacity_kj_kg_k: 2,
      temperature_drop_k: 30, heat_of_vaporisation_kj_kg: 600, liquid_density_t_m3: 1, k7_primary: 1, k7_secondary: 1}
  weather: *planning
  expect: {steps.K2: 0.02432, values.qe1_t: 0.5, values.evaporation_h: 2.0559}
- origin: The casualty table. With 50 % masks, half of 50 % outdoors and half of 27 % indoors are harmed, and 35 % of them die
  inputs: {substance: chlorine, mass_t: 10, gas_masks_pct: 50, indoors_pct: 50}
  expect: {at.1000.0.lethality: 0.13475, at.1000.900.lethality: 0, at.-10.0.lethality: 0}
- origin: The casualty table, outdoors with no masks
  inputs: {substance: chlorine, mass_t: 10}
  expect: {at.1000.0.lethality: 0.35, at.0.0.lethality: 0.35}
- origin: Worked from the depth table. Chlorine's lethal dose is 10 thresholds, so half die at the depth of 0.1 t
  inputs: {substance: chlorine, mass_t: 1, phase: gas, harm: dose}
  weather: *planning
  expect: {values.depth_km: 4.75, zones.dose_lethal.reach_m: 1250, at.1250.0.lethality: 0.5, at.3160.0.dose_mg_min_m3: 1200}
