"""Hazard monitors. They judge from the plant alone, and trust no controller."""
