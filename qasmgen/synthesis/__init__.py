"""Operation to blocks."""
