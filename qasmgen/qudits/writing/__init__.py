"""A request to the text of a qudit file."""
