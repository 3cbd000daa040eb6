"""OpenQASM text: the writer, the header and the reader."""
