"""Gives callouts their limits, from their own tolerance or the general one. It needs no sheet."""
