"""Charts and maps: one layout, drawn as SVG for the web and as PNG for a chat."""
