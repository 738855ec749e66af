"""Where a real formula stops being smooth: its edges, and the nearest zero of each."""
