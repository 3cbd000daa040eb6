"""Gates to OpenQASM text."""
