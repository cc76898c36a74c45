"""A study in words. This is the only stage that knows the language, and nothing is computed from what it gives."""
