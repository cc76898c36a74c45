# Each case is a log, and values at paths into its summary.
- origin: Fazullin and Mavrin (2018), reliability example 1
  log: {observed_items: 1000, groups: [{until_h: 3000, failures: 80}], fit: false}
  expected: {groups.0.no_failure: 0.92}
  tolerance: 1.0e-9
- origin: The same, example 2
  log: {observed_items: 1000, groups: [{until_h: 3000, failures: 80}, {until_h: 4000, failures: 50}]}
  expected: {groups.1.density_per_h: 5.0e-5, groups.1.rate_per_h: 5.58e-5}
  tolerance: 2.0e-3
- origin: The same, example 3; the density is 100 / (400 · 100), printed as 2.5e-4
  log: {observed_items: 400, groups: [{until_h: 3000, failures: 200}, {until_h: 3100, failures: 100}], fit: false}
  expected:
    groups.0.no_failure: 0.5
    groups.1.no_failure: 0.25
    groups.0.density_per_h: 1.67e-4
    groups.1.density_per_h: 2.5e-3
    groups.0.rate_per_h: 2.22e-4
    groups.1.rate_per_h: 6.7e-3
  tolerance: 6.0e-3
- origin: The same, example 4; the rate is 1 / (6.5 · 100), printed as 1e-5
  log: {observed_items: 10, groups: [{until_h: 1000, failures: 3}, {until_h: 1100, failures: 1}], fit: false}
  expected: {groups.0.no_failure: 0.7, groups.1.no_failure: 0.6, groups.1.density_per_h: 1.0e-3, groups.1.rate_per_h: 1.5385e-3}
  tolerance: 1.0e-4
- origin: The same, example 5; the probability is 1 / e
  log: {total_h: 975, failures: 15, missions_h: [65]}
  expected: {mtbf_h: 65, missions.0.no_failure: 0.367879}
  tolerance: 1.0e-5
- origin: NIST/SEMATECH e-Handbook of Statistical Methods, 8.4.1.3
  log:
    times_h: [54, 187, 216, 240, 244, 335, 361, 373, 375, 386]
    running_h: [500, 500, 500, 500, 500, 500, 500, 500, 500, 500]
  expected:
    fits.weibull.scale_h: 606.528
    fits.weibull.shape: 1.7208
    fits.weibull.mean_h: 540.737
    fits.weibull.log_likelihood: -75.135
    fits.weibull.aic: 154.27
  tolerance: 1.0e-4
- origin: Closed form; with no failures the bound is T / -ln 0.05
  log: {running_h: [400, 600]}
  expected: {mtbf_lower_h: 333.808, mtbf_h: null, rate_per_h: null}
  tolerance: 1.0e-5
- origin: Closed form; Kaplan-Meier, 4/5 and then 4/5 · 2/3
  log: {times_h: [1, 3], running_h: [2, 3, 4], fit: false}
  expected: {observed.0.no_failure: 0.8, observed.1.no_failure: 0.533333, mtbf_h: 6.5}
  tolerance: 1.0e-5
- origin: Closed form; half fail in each interval, so the scale is 100 / ln 2 and the fit is perfect
  log:
    observed_items: 80
    groups: [{until_h: 100, failures: 40}, {until_h: 200, failures: 20}, {until_h: 300, failures: 10}]
  expected:
    fits.exponential.scale_h: 144.2695
    fits.exponential.p_value: 1
    fits.exponential.degrees_of_freedom: 2
    fits.weibull.shape: 1
  tolerance: 1.0e-4
