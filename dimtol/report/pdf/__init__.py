"""Writes a drawing's layouts as a vector PDF."""
