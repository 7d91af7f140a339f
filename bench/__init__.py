"""Measures polycleave against its peers, and checks its answers with their arithmetic."""
