"""Runs that workers compute and the database keeps."""
