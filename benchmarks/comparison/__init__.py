"""The parts of `peers.py`: running each system, judging its answers, and showing the outcome."""
