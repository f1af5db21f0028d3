"""Exact p by direct sums: over one free cell, or in whole numbers of any length."""
