"""Steps under a dance that was planned with the feet planted."""
