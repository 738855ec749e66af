"""Fitted answers as far as their solutions go: past the switches, and onto constant solutions."""
