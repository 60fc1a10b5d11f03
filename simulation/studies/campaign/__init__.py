"""Random orders and faults, as an operator would try them; then repairs and remedies; and each failure shrunk."""
