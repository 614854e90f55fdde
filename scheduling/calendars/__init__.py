"""Working time: from dates and typed durations to numbers, and back to dates."""
