"""A town: one GeoPackage that holds all the layers that its sites share."""
