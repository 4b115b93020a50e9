"""Finds the feature control frames and datums on a sheet."""
