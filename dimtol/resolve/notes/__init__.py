"""Reads the text of general tolerance notes."""
