"""What accidents do to people and things, in numbers: zones with their people, deaths, casualties and damage."""
