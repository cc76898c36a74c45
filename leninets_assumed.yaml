name: 'Выброс АХОВ: Хлор, 57,5 т (принято условно), ж/д цистерна, 23:44 12.11.2025
  (UTC+07:00)'
format: 1
town: yl.gpkg
sources:
- id: incident
  location:
  - 83.005
  - 54.89
  scenarios:
  - id: cloud
    model: toxic_rd52
    substance: chlorine
    mass_t: 57.5
    harm: dose
weather:
  wind_speed_m_s: 1
  wind_from_deg: 0
  air_temp_c: 20
  time_of_day: night
  sky: clear
  snow: false
incident:
  time: '2025-11-12T23:44:00+07:00'
  as_of: '2025-11-12T23:44:00+07:00'
  load:
    substance: chlorine
    container: rail_tanker
    mass_t: 57.5
  assumed:
  - time
  - mass
  - wind_direction
  - wind_speed
  - temperature
  - sky
