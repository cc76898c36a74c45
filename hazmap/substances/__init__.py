"""One table of substances, with their physical, fire and toxic properties."""
