"""Proves reversible logic bit by bit: each wire holds a Boolean function of the inputs."""
