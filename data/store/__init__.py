"""The SQLite store. Only `schema` loads sqlite-utils, and with it pandas."""
