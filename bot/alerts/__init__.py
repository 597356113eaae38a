"""Alerts compare what is true today with what each subscriber was last told."""
