"""The point map that a platform's logs last had."""
