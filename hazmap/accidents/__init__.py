"""A site, compiled into accidents. Each has a placement: at a point, on a route, down a river or on given ground."""
