name: 'Выброс АХОВ: Хлор, 1 т (принято условно), контейнер (бочка), 10:40 12.11.2025
  (UTC+03:00)'
format: 1
town: ost.gpkg
sources:
- id: incident
  location:
  - 37.5905
  - 55.8135
  scenarios:
  - id: cloud
    model: toxic_rd52
    substance: chlorine
    mass_t: 1
    harm: dose
weather:
  wind_speed_m_s: 2.5
  wind_from_deg: 250
  air_temp_c: 4
  time_of_day: day
  sky: overcast
  snow: false
incident:
  time: '2025-11-12T10:40:00+03:00'
  as_of: '2025-11-12T10:44:00+03:00'
  load:
    substance: chlorine
    container: drum
    mass_t: 1
  assumed:
  - mass
  later_winds:
  - since: '2025-11-12T10:43:00+03:00'
    wind_from_deg: 300
    wind_speed_m_s: 2.5
  form:
    ownership: частная
    forecaster: ЕДДС
