"""The weather of a year: archives, stability classes and the sun."""
