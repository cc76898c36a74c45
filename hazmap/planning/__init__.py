"""What the zones reach (districts, facilities, roads, buildings), how to protect people, and formulas of losses."""
