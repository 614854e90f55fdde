"""Durable jobs: DBOS queues them, and runners on any machine solve them."""
