"""Alerts by e-mail, through the operator's relay, for what a web visitor has confirmed."""
