"""Finding a place from what a person types, and naming the place of a point. Nothing here needs a network."""
