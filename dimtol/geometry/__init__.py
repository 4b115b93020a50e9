"""Plane geometry that several parts use: the stroke index, axes, views, material and free space."""
