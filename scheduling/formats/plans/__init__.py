"""What the readers of planning programs' files share: a `Plan`, and its way to a `Project`."""
