"""The chord models: the network, and the two that follow papers."""
