"""The beat network, what it is given, and the Markov model that it feeds."""
