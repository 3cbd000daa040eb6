"""What the user asked for: options, commands and input values."""
