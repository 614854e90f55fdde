"""From a project to a network of arcs, to exact times, to a schedule."""
