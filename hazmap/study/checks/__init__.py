"""Warnings about a site and its results that no single stage could give."""
