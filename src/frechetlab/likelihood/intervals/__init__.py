"""Limits around a maximum: Wald, profile and bootstrap."""
