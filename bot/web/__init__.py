"""The web adapter: pages for travelers and staff, and the API."""
