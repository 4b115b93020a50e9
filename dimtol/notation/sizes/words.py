"""Where `is_usual_class` used to be."""

from dimtol.standards.iso286_preferred import is_usual_class

__all__ = ["is_usual_class"]
