"""Pictures of a file: its blocks, or its gates."""
