"""Reads what a sheet says about itself: its title block, and the zones of its border."""
