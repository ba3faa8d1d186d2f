"""From the features of both senses to announced beats."""
