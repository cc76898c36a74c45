# The water works again, described by its equipment alone. The site and the town are invented.
# hazmap finds the failures, their frequencies, the leaks and the clouds.
#
#     hazmap run sample_sites/water_works_equipment.yaml --out out
format: 1
name: Хлораторная по оборудованию / Chlorine store, from its equipment

weather: {wind_speed_m_s: 3, wind_from_deg: 315, air_temp_c: 10, stability: inversion, humidity_pct: 70}

# Each leak is worked out anew in each class, since a cold drum is under less pressure than a warm one.
climate:
  rose: {N: 8, NE: 7, E: 9, SE: 10, S: 14, SW: 17, W: 20, NW: 10, calm: 5}
  classes:                  # a station's archive may stand in place of these: archive: FILE
    - {wind_speed_m_s: 1.5, stability: inversion, air_temp_c: 0, period: night, share: 20}
    - {wind_speed_m_s: 4, stability: isothermy, air_temp_c: 4, share: 65}
    - {wind_speed_m_s: 1.5, stability: convection, air_temp_c: 20, period: day, share: 15}

population:
  - {path: ../layers/houses.gpkg, field: residents, indoors_day_pct: 85, indoors_night_pct: 98}
districts: {path: ../layers/districts.gpkg, name_field: name}
facilities:
  - {path: ../layers/schools.gpkg, name_field: name, people_field: pupils}

plan:
  warning_min: 5
  outline: [[40.4905, 58.0127], [40.4937, 58.0127], [40.4937, 58.0143], [40.4905, 58.0143]]

sources:
  - id: drum_in_yard
    location: [40.4921, 58.0135]
    equipment:
      kind: pressure_vessel
      substance: chlorine
      phase: liquefied_gas
      volume_m3: 0.8
      fill_share: 0.85
      surface: concrete
  - id: drum_in_store
    location: [40.4915, 58.0138]
    equipment:
      kind: pressure_vessel
      substance: chlorine
      phase: liquefied_gas
      volume_m3: 0.8
      fill_share: 0.85
      temperature_c: 15     # the store is heated
      building: {volume_m3: 1500, air_changes_per_h: 6, vent_height_m: 15}
    bund: {area_m2: 12}
  - id: gas_main
    location: [40.4926, 58.0132]
    equipment:
      kind: pipe
      substance: chlorine
      phase: gas
      bore_mm: 50
      length_m: 60
      overpressure_kpa: 150
      flow_kg_s: 0.05       # all that the evaporator gives
      shutoff: automatic

receptors:
  - {id: gate, location: [40.4937, 58.0128]}
