"""An accident that is happening now, as a duty officer needs it."""
