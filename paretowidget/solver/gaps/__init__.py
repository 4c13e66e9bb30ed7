"""The front under bounds, gaps, Hill limits and durations."""
