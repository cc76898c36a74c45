"""From a site file, and its tables of sources, to a checked `Site`."""
