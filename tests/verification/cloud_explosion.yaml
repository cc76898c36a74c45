# The format is described in toxic_rd52.yaml.
- origin: Worked example 36 to SP 12.13130, the smallest release, as printed
  inputs: {mass_kg: 1923.5, heat_of_combustion_mj_kg: 45.604}
  expect:
    values.tnt_kg: 1940.7
    at.30.0.overpressure_kpa: 119.4
    at.30.0.impulse_pa_s: 606.5
    at.30.0.lethality: 0.962
  tolerance: 0.005
- origin: Worked example 36 to SP 12.13130, the largest release, as printed
  inputs: {mass_kg: 3256.7, heat_of_combustion_mj_kg: 45.604}
  expect: {values.tnt_kg: 3286, at.30.0.overpressure_kpa: 171, at.30.0.impulse_pa_s: 858.6, at.30.0.lethality: 0.996}
  tolerance: 0.01
- origin: Worked example 37 to SP 12.13130, as printed, to a whole kPa
  inputs: {fuel: acetone, mass_kg: 338.2, edition: gost98}
  expect: {values.tnt_kg: 234.6, at.30.0.overpressure_kpa: 33}
  tolerance: 0.02
- origin: Worked example 38 to SP 12.13130, as printed. The edition changes nothing
  inputs: {fuel: diesel, mass_kg: 26.374, edition: "404"}
  weather: {air_temp_c: 38}
  expect: {values.tnt_kg: 25.4, at.30.0.overpressure_kpa: 11.2}
  tolerance: 0.01
- origin: Worked from the formula. Hydrogen, half of which takes part
  inputs: {fuel: hydrogen, mass_kg: 200, participation: 0.5}
  expect:
    values.tnt_kg: 2653.8
    at.0.100.overpressure_kpa: 17.747
    at.0.100.impulse_pa_s: 223.69
    zones.blast_5.reach_m: 263.6
    zones.blast_100.reach_m: 36.273
