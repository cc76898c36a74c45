"""From equipment to a source term: discharge, flashing and pools. The formulas are in SI units."""
