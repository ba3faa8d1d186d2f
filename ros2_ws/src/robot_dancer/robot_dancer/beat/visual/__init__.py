"""The beat in a dancer's motion."""
