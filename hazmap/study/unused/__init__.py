"""Keys that a site gives and no calculation reads. `tests/study/test_unused_inputs.py` tries every key to find more."""
