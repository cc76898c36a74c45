"""The workspace's town: which one it is, making one, and changing it."""
