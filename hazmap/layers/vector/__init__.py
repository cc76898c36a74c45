"""Readers of vector layers, one file for each format."""
