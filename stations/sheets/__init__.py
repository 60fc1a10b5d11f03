"""Reads CSV files and workbooks as people really save them. Every table that users bring comes through here."""
