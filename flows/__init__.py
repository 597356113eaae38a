"""Rule packs and the engine: a trip and a status in, a dated plan out."""
