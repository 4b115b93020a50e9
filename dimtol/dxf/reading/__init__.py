"""Reads a drawing's entities into a Sheet."""
