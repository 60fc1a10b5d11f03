"""Serves a simulated platform's signals as real equipment would. No link imports from here."""
