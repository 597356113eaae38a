"""The services that carry messages to and from people, each a thin adapter."""
