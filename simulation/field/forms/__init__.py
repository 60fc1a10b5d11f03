"""The forms in which logs come: their headings, dates, qualities, and the order of their rows."""
