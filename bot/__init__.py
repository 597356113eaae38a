"""The application: the only package that joins scoring, flows and data."""
