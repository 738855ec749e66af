"""Numbers with proved error bounds: balls, ranges, and the values of terms in them."""
