"""Finding the place in a rehearsed song, from what a microphone hears."""
