"""Routine files, and what lies beside them. docs/routines.md describes the format."""
