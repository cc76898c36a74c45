# Raise it whenever a result changes: a workspace takes its stored results to be current until it does.
__version__ = "0.4.0"
