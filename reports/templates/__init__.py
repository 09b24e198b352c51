"""Jinja2 templates, one for each format."""
