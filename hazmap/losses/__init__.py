"""Losses in money: of each accident, and of the site in a year."""
