"""The pitch network: a bank of notes, ensembles that play them, and the loss."""
