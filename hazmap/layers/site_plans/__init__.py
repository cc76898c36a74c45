"""Readers of site plans: scans, PDF sheets and CAD drawings."""
