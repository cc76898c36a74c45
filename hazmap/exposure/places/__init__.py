"""The shapes of a user's layers: districts, facilities, buildings and roads."""
