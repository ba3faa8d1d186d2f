"""Plots of what was heard."""
