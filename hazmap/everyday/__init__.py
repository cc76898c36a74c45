"""Noise, air pollution and soil surveys. They have zones and effects, but are no accidents and have no risk."""
