"""Finds the sizes on a sheet."""
