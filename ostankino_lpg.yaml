name: 'Угроза пожара или взрыва: СУГ, 15,3 т (принято условно), автоцистерна, 10:40
  12.11.2025 (UTC+03:00)'
format: 1
town: ost.gpkg
sources:
- id: incident
  location:
  - 37.605
  - 55.8135
  scenarios:
  - id: fireball
    model: fireball
    fuel: lpg
    mass_kg: 15300
  - id: explosion
    model: cloud_explosion
    fuel: lpg
    mass_kg: 15300
  - id: flash_fire
    model: flash_fire
    fuel: lpg
    mass_kg: 15300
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
    substance: lpg
    container: road_tanker
    mass_t: 15.3
  assumed:
  - mass
