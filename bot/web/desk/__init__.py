"""The staff desk: a lookup, a sheet to print, and passenger lists."""
