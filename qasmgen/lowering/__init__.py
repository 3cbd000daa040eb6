"""Blocks to gates, streamed. Each folder is one way to build them."""
