"""Fire risks of territories, from the statistics of past fires."""
