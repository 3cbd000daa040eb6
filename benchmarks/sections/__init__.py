"""The parts of the page. Each measures something and returns Markdown."""
