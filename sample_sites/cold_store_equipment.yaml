# The cold store again, described by its equipment alone. The equipment and the town are invented.
# Ammonia both poisons and burns, so each tree ends in a cloud as well as in fires.
#
#     hazmap run sample_sites/cold_store_equipment.yaml --out out
format: 1
name: Хладокомбинат по оборудованию / Cold store, from its equipment

weather: {wind_speed_m_s: 1, wind_from_deg: 270, air_temp_c: 20, stability: inversion, humidity_pct: 70}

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
  outline: [[40.4902, 57.9998], [40.4936, 57.9998], [40.4936, 58.0022], [40.4902, 58.0022]]

sources:
  - id: receiver
    location: [40.49174, 58.0006]
    equipment:
      kind: pressure_vessel
      substance: ammonia
      phase: liquefied_gas
      volume_m3: 3.5
      fill_share: 0.8
      temperature_c: 30     # that of the condenser, all the year
      relief_overpressure_kpa: 1800
      space_class: 3
    bund: {area_m2: 20}
  - id: liquid_line
    location: [40.4921, 58.0009]
    equipment:
      kind: pipe
      substance: ammonia
      phase: liquefied_gas
      temperature_c: 30
      bore_mm: 50
      length_m: 40
      flow_kg_s: 2          # all that the pump gives
      shutoff: automatic
      surface: concrete
      space_class: 3

receptors:
  - {id: gate, location: [40.4936, 58.00057]}
  - {id: bus_stop, location: [40.49898, 57.99961]}
