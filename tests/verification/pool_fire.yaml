# The format is described in toxic_rd52.yaml.
# A coordinate in a path cannot hold a decimal point, so 34.3 m is written 343e-1.
- origin: Zemlyakov and Subachev 2016, the fire in the bund, as printed
  inputs: {fuel: petrol, area_m2: 1000, edition: "404", air_density_kg_m3: 1.15, vapour_density_kg_m3: 3.196, escape_distance_m: 25}
  weather: {wind_speed_m_s: 13}
  expect:
    values.diameter_m: 35.7
    steps.u*: 6.94
    values.flame_length_m: 57.3
    values.emissive_power_kw_m2: 31
    at.343e-1.0.heat_flux_kw_m2: 25.51
    at.343e-1.0.lethality: 0.199
  tolerance: 0.01
- origin: Zemlyakov and Subachev 2016, the fire on the tank's top, as printed
  inputs: {fuel: petrol, diameter_m: 8.55, edition: "404", air_density_kg_m3: 1.15, vapour_density_kg_m3: 3.196, escape_distance_m: 25}
  weather: {wind_speed_m_s: 13}
  expect:
    steps.u*: 11.17
    values.flame_length_m: 24.5
    values.emissive_power_kw_m2: 60
    at.343e-1.0.heat_flux_kw_m2: 7.17
  tolerance: 0.005
- origin: Worked from the formula. The same bund by Order 533. The flame leans at 45° from downwind, and is upright at 46°
  inputs: {fuel: petrol, area_m2: 1000, air_density_kg_m3: 1.15, vapour_density_kg_m3: 3.196, escape_distance_m: 25}
  weather: {wind_speed_m_s: 13}
  expect:
    values.flame_length_m: 25.383
    values.flame_tilt_deg: 67.692
    steps.L0: 41.437
    at.343e-1.0.heat_flux_kw_m2: 23.789
    at.-343e-1.0.heat_flux_kw_m2: 8.8991
    at.30.30.heat_flux_kw_m2: 15.328
    at.30.-30.heat_flux_kw_m2: 15.328
    at.30.31.heat_flux_kw_m2: 6.4438
    at.343e-1.0.lethality: 0.13836
    at.5.0.heat_flux_kw_m2: 31.022
    at.-17.0.lethality: 1
    zones.heat_4.downwind_m: 57.756
    zones.heat_4.elsewhere_m: 58.075
    zones.heat_4.area_m2: 10567
- origin: The upright closed form of SP 12.13130, confirmed by numerical integration. The GOST ignores the wind
  inputs: {fuel: petrol, area_m2: 300, edition: gost98, emissive_power_kw_m2: 47, air_density_kg_m3: 1.2, thresholds: [4.496]}
  weather: {wind_speed_m_s: 10}
  expect:
    values.flame_tilt_deg: 0
    at.40.0.heat_flux_kw_m2: 4.496
    at.-40.0.heat_flux_kw_m2: 4.496
    zones.heat_4.496.reach_m: 40
- origin: Worked example 39 to SP 12.13130, as printed. It takes the emissive power at 30 m
  inputs: {fuel: diesel, area_m2: 900, edition: gost98, emissive_power_kw_m2: 25, air_density_kg_m3: 1.2}
  expect: {values.diameter_m: 33.86, at.30.0.heat_flux_kw_m2: 7.74}
  tolerance: 0.02
- origin: Worked from the formula. With u* under 1 the flame is upright, and each point has its own way out to 4 kW/m²
  inputs: {fuel: lng, diameter_m: 30}
  weather: {wind_speed_m_s: 1}
  expect:
    steps.u*: 0.42104
    values.flame_tilt_deg: 0
    values.flame_length_m: 42.574
    values.emissive_power_kw_m2: 150
    at.50.0.heat_flux_kw_m2: 20.433
    at.0.50.heat_flux_kw_m2: 20.433
    at.50.0.lethality: 0.52222
    zones.heat_4.reach_m: 120.72
- origin: Worked from the formula. The GOST's probit
  inputs: {fuel: lng, diameter_m: 30, edition: gost98}
  expect: {at.40.0.lethality: 0.25141}
- origin: Worked from the formula. LPG in frost, between two columns of the table; the way out differs by side
  inputs: {fuel: lpg, diameter_m: 25}
  weather: {wind_speed_m_s: 6, air_temp_c: -10}
  expect:
    values.emissive_power_kw_m2: 56.5
    values.flame_length_m: 30.94
    values.flame_tilt_deg: 52.807
    at.45.0.heat_flux_kw_m2: 14.052
    at.45.0.lethality: 0.0015885
    at.-20.0.lethality: 0.2413
- origin: Worked from the formula. Beyond 50 m the table's last column holds; diesel boils where its Antoine curve says
  inputs: {fuel: diesel, diameter_m: 80}
  weather: {wind_speed_m_s: 5}
  expect: {values.emissive_power_kw_m2: 18, steps.u*: 2.5872, at.90.0.heat_flux_kw_m2: 4.8456}
- origin: Worked from the formula. Crude oil by Order 533's П3.53, 140 e^−2.4 + 20 (1 − e^−2.4)
  inputs: {fuel: crude_oil, diameter_m: 20, edition: "533"}
  weather: {wind_speed_m_s: 0}
  expect: {values.emissive_power_kw_m2: 30.886, at.30.0.heat_flux_kw_m2: 4.4168}
- origin: Worked from the formula. Crude oil by the same formula in Order 404
  inputs: {fuel: crude_oil, diameter_m: 20, edition: "404"}
  weather: {wind_speed_m_s: 0}
  expect: {values.emissive_power_kw_m2: 30.886, at.30.0.heat_flux_kw_m2: 4.4168}
- origin: Worked from the formula. Crude oil by the GOST's own row
  inputs: {fuel: crude_oil, diameter_m: 20, edition: "gost98"}
  weather: {wind_speed_m_s: 0}
  expect: {values.emissive_power_kw_m2: 19, at.30.0.heat_flux_kw_m2: 2.717}
- origin: Worked from the formula. An oil product with no row takes 40 kW/m² in the GOST
  inputs: {fuel: mazut, properties: {oil_product: true, burning_rate_kg_m2_s: 0.035}, diameter_m: 20, edition: gost98}
  expect: {values.emissive_power_kw_m2: 40, at.30.0.heat_flux_kw_m2: 5.4906}
- origin: Worked from the formula. A pure liquid, by П3.53.1 with the upright length and П3.53.2
  inputs: {fuel: acetone, diameter_m: 12}
  weather: {wind_speed_m_s: 4}
  expect:
    steps.m′: 0.054097
    values.emissive_power_kw_m2: 98.162
    values.flame_length_m: 13.479
    at.25.0.heat_flux_kw_m2: 14.016
    at.-25.0.heat_flux_kw_m2: 9.6145
- origin: Worked from the formula. Liquid hydrogen, by table П3.4
  inputs: {fuel: hydrogen, diameter_m: 10}
  weather: {wind_speed_m_s: 5}
  expect:
    values.emissive_power_kw_m2: 80
    values.flame_length_m: 27.27
    values.flame_tilt_deg: 46.437
    at.40.0.heat_flux_kw_m2: 6.7256
