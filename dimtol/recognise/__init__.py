"""Finds what is written where on a sheet: its sizes, frames and notes."""
