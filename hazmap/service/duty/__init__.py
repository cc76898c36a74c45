"""What the duty officer's screen sends and is offered."""
