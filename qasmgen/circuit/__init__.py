"""The intermediate form: blocks, gates and exact angles."""
