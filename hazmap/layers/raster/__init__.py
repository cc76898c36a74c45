"""Readers of rasters: grids of people, terrain, pictures and tiles."""
