# The format is described in toxic_rd52.yaml.
- origin: Worked from the formula. A Gaussian plume from a stack, with Briggs's rural class D and Irwin's wind
  inputs: {substance: sulphur_dioxide, rate_kg_s: 1, duration_s: 3600, height_m: 50, receptor_height_m: 0, regime: passive}
  weather: {wind_speed_m_s: 5, stability: isothermy}
  expect:
    at.1000.0.concentration_mg_m3: 7.2522
    at.1000.100.concentration_mg_m3: 3.0708
    at.1000.0.dose_mg_min_m3: 435.13
    at.1000.0.arrival_h: 0.029449
- origin: Worked from the formula. Briggs's urban class E
  inputs: {substance: Сернистый ангидрид, rate_kg_s: 1, duration_s: 3600, height_m: 30, terrain: urban, regime: passive}
  weather: {wind_speed_m_s: 3, stability: inversion, pasquill: E}
  expect: {at.500.0.concentration_mg_m3: 27.530}
- origin: Worked from the formula. Briggs's rural class A
  inputs: {substance: sulphur_dioxide, rate_kg_s: 1, duration_s: 3600, height_m: 20, regime: passive}
  weather: {wind_speed_m_s: 2, stability: convection, pasquill: A}
  expect: {at.300.0.concentration_mg_m3: 36.747}
- origin: Worked from the formula. Briggs's rural class F, which an inversion stands for
  inputs: {substance: sulphur_dioxide, rate_kg_s: 1, duration_s: 3600, height_m: 20, regime: passive}
  weather: {wind_speed_m_s: 2, stability: inversion}
  expect: {at.3000.0.concentration_mg_m3: 29.866}
- origin: Worked from the formula. A Gaussian puff with σx = 0.13 x and half the plume's σy
  inputs: {substance: chlorine, mass_kg: 10, height_m: 10, receptor_height_m: 0, regime: passive}
  weather: {wind_speed_m_s: 5, stability: isothermy}
  expect: {at.1000.0.concentration_mg_m3: 6.5192}
- origin: Van Ulden's equations for neutral air, integrated with SciPy's solve_ivp
  inputs: &grass {substance: sulphur_dioxide, rate_kg_s: 0.1, duration_s: 600, height_m: 0.5, regime: passive}
  weather: {wind_speed_m_s: 5, stability: isothermy, roughness_m: 0.01}
  expect: {steps.u*: 0.28953, at.200.0.concentration_mg_m3: 60.170}
  tolerance: 0.003
- origin: The same in unstable air
  inputs: *grass
  weather: {wind_speed_m_s: 5, stability: isothermy, roughness_m: 0.01, obukhov_m: -30, pasquill: D}
  expect: {steps.u*: 0.31865, at.200.0.concentration_mg_m3: 24.392}
  tolerance: 0.003
- origin: The same in stable air
  inputs: *grass
  weather: {wind_speed_m_s: 5, stability: isothermy, roughness_m: 0.01, obukhov_m: 20, pasquill: D}
  expect: {steps.u*: 0.21265, at.200.0.concentration_mg_m3: 131.34}
  tolerance: 0.003
- origin: Worked from the formula. Britter and McQuaid's steady plume falls to 1 % at D 10^(2.35 − 0.52 α)
  inputs: {substance: chlorine, rate_kg_s: 5, duration_s: 3600, thresholds: [29478], regime: charts}
  weather: {wind_speed_m_s: 3, air_temp_c: 20, stability: isothermy}
  expect: {steps.wd: 1, zones.concentration_29478.reach_m: 162.43}
  tolerance: 0.01
- origin: Worked from the formula. Their puff falls to 1 % at V^⅓ 10^(1.39 + 0.34 α)
  inputs: {substance: chlorine, mass_kg: 1000, thresholds: [29478], regime: charts}
  weather: {wind_speed_m_s: 5, air_temp_c: 20, stability: isothermy}
  expect: {steps.αi: 0.29908, zones.concentration_29478.reach_m: 216.37}
  tolerance: 0.01
- origin: The LNG example of CCPS 1999, p. 122, as GasDispersion.jl repeats it. 5 % by volume at 367 m
  inputs: {substance: lng, rate_kg_s: 97.888, duration_s: 174, thresholds: [32802], regime: charts}
  weather: {wind_speed_m_s: 10.9, air_temp_c: 24.85, stability: isothermy}
  expect: {zones.concentration_32802.reach_m: 367}
  tolerance: 0.02
- origin: Worked from the formula. A gas no heavier than the air leaves a stack as the Gaussian plume of the first case does
  inputs: {substance: carbon_monoxide, rate_kg_s: 0.1, duration_s: 3600, height_m: 50, receptor_height_m: 0}
  weather: {wind_speed_m_s: 5, stability: isothermy}
  expect: {at.1000.0.concentration_mg_m3: 0.72522, at.1000.0.dose_mg_min_m3: 43.513}
  tolerance: 0.01
- origin: Worked from the formula. Far out, a plume fills the mixing layer, and C = Q/(√(2π) σy u zi)
  inputs: {substance: carbon_monoxide, rate_kg_s: 1, duration_s: 100000, height_m: 10, regime: passive}
  weather: {wind_speed_m_s: 2, stability: convection, mixing_height_m: 500}
  expect: {at.20000.0.concentration_mg_m3: 0.21593}
  tolerance: 0.01
- origin: A separate prototype of the cloud's equations. A chlorine jet
  inputs: {substance: chlorine, rate_kg_s: 10, duration_s: 600, liquid_share: 0.82, jet_m_s: 45}
  weather: {wind_speed_m_s: 5, stability: isothermy}
  expect:
    steps.x1: 25.1
    steps.c1: 0.1057
    steps.H1: 3.88
    at.100.0.concentration_ppm: 4482
    at.300.0.concentration_ppm: 727.7
    at.1000.0.concentration_ppm: 69.34
    at.3000.0.concentration_ppm: 7.966
  tolerance: 0.03
- origin: A separate prototype of the cloud's equations. A chlorine vessel that bursts
  inputs: {substance: chlorine, mass_kg: 10000, liquid_share: 0.82, jet_m_s: 45}
  weather: {wind_speed_m_s: 2, stability: inversion}
  expect:
    steps.x1: 0
    steps.c1: 0.3723
    steps.H1: 18.87
    at.100.0.concentration_ppm: 21290
    at.300.0.concentration_ppm: 6380
    at.1000.0.concentration_ppm: 1035
    at.3000.0.concentration_ppm: 178.7
  tolerance: 0.03
- origin: A separate prototype of the cloud's equations. An ammonia jet
  inputs: {substance: ammonia, rate_kg_s: 5, duration_s: 600, liquid_share: 0.82, jet_m_s: 80}
  weather: {wind_speed_m_s: 2, stability: inversion}
  expect:
    steps.x1: 41.9
    steps.c1: 0.034
    steps.H1: 7.84
    at.100.0.concentration_ppm: 25360
    at.300.0.concentration_ppm: 4050
    at.1000.0.concentration_ppm: 1207
    at.3000.0.concentration_ppm: 409.5
  tolerance: 0.03
- origin: A separate prototype of the cloud's equations. A chlorine pool
  inputs: {substance: chlorine, rate_kg_s: 1, duration_s: 3600, source_diameter_m: 11.3, release_temp_c: -33.9}
  weather: {wind_speed_m_s: 2, stability: inversion}
  expect:
    steps.x1: 0
    steps.c1: 3.6
    steps.H1: 0.18
    at.100.0.concentration_ppm: 1821
    at.300.0.concentration_ppm: 427
    at.1000.0.concentration_ppm: 104
    at.3000.0.concentration_ppm: 27.68
  tolerance: 0.03
