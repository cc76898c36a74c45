# The format is described in toxic_rd52.yaml.
- origin: Worked from the formula with CoolProp's data. Chlorine through a hole, by Bernoulli, and its flashed share
  inputs: {substance: chlorine, mass_kg: 5000, hole_mm: 25, head_m: 0, storage_temp_c: 20}
  expect: {values.rate_kg_s: 12.24, values.flashed_share: 0.181, steps.Ps: 675.7}
  tolerance: 0.01
- origin: The same after 0.1 m of pipe, by Fauske and Epstein
  inputs: {substance: chlorine, mass_kg: 5000, hole_mm: 25, head_m: 0, pipe_m: 0.1}
  expect: {values.rate_kg_s: 4.70}
  tolerance: 0.01
- origin: The same for ammonia through a hole
  inputs: {substance: ammonia, mass_kg: 5000, hole_mm: 25, head_m: 0}
  expect: {values.rate_kg_s: 9.24, values.flashed_share: 0.179}
  tolerance: 0.01
- origin: The same for ammonia after 0.1 m of pipe
  inputs: {substance: аммиак, mass_kg: 5000, hole_mm: 25, head_m: 0, pipe_m: 0.1}
  expect: {values.rate_kg_s: 3.15}
  tolerance: 0.01
- origin: Worked from the formula. Choked flow of chlorine gas at 680 kPa, with γ = 1.33
  inputs: {substance: chlorine, phase: gas, volume_m3: 10, overpressure_kpa: 578.7, hole_mm: 25}
  expect: {values.rate_kg_s: 0.969}
  tolerance: 0.01
- origin: Worked from the formula. A gas that keeps its temperature leaves until 1 atmosphere of its 5 is left
  inputs: {substance: carbon_monoxide, phase: gas, mass_kg: 100, overpressure_kpa: 405.3, hole_mm: 50}
  expect: {values.released_kg: 80}
- origin: Worked from the formula. Torricelli's 0.62 ρ A √(2gh) for benzene at 879 kg/m³ under 4 m
  inputs: {substance: benzene, mass_kg: 20000, hole_mm: 50, head_m: 4}
  expect: {values.rate_kg_s: 9.48, values.flashed_share: 0}
  tolerance: 0.003
- origin: Worked from the formula. A burst keeps twice its flashed share of 0.181 in the air, by Kletz's rule
  inputs: {substance: chlorine, mass_kg: 1408, volume_m3: 1}
  expect: {steps.m0: 509.7, values.rained_out_kg: 898.3}
  tolerance: 0.01
