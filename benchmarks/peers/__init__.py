"""The peers' side of the benchmark. Each module runs in a process of its own."""
