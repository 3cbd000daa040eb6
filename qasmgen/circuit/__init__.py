"""The intermediate form: blocks that say what they do, and gates with exact angles."""
