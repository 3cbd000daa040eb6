"""What a circuit on a line needs before it can be proved."""
