"""Scans and drawings of a site (генплан), put on the ground."""
