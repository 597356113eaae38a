"""The files that staff bring, each read into a `Listing`."""
