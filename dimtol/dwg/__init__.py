"""Turns the bytes of a DWG into those of a DXF, which `dxf/` reads."""
