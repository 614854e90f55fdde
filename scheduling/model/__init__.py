"""The documents that go in and come out, and their validation."""
