"""OpenQASM 2 and 3, from any source, to a flat program. The way in is `read`."""
