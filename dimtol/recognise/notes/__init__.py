"""Finds the general tolerance notes on a sheet."""
