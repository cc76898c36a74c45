"""The emergency plan, in numbers: what people should do, where to close roads, and the official classes."""
