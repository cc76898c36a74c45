"""A town's street map: what is on it, how it looks, and the form in which a page receives it."""
