"""Frequencies from failure logs and fault trees."""
