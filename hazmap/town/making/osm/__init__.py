"""OpenStreetMap extracts in all their formats, read into features with shapes."""
