"""The ways in which an accident does harm. A footprint states its own, and each brings its rules."""
