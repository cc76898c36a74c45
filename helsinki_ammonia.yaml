name: 'Выброс АХОВ: Аммиак, 19,4 т (принято условно), автоцистерна, 10:40 12.11.2025
  (UTC+03:00)'
format: 1
town: hel.gpkg
sources:
- id: incident
  location:
  - 24.938
  - 60.17
  scenarios:
  - id: cloud
    model: toxic_rd52
    substance: ammonia
    mass_t: 19.4
    harm: dose
weather:
  wind_speed_m_s: 2.5
  wind_from_deg: 250
  air_temp_c: 4
  time_of_day: morning
  sky: overcast
  snow: false
incident:
  time: '2025-11-12T10:40:00+03:00'
  as_of: '2025-11-12T10:44:00+03:00'
  load:
    substance: ammonia
    container: road_tanker
    mass_t: 19.4
  assumed:
  - mass
