"""Following by e-mail: the form, the confirmation and a subscriber's own page."""
