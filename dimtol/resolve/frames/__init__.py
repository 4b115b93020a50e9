"""Turns the text of feature control frames into rows with their bonus."""
