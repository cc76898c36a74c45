"""What the readers share: archives, databases, text encodings and XML."""
