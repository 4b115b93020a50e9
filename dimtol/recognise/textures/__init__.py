"""Finds the surface texture and edge symbols on a sheet."""
