"""What the dance hears in the music: bars, energy, texture and passages that return."""
