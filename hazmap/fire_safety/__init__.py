"""Judgements on a site: the legal limits of fire risk, the categories of its installations, and domino effects."""
