"""A dam-break wave laid on the terrain."""
