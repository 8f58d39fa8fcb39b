"""Finding what an import must ask: about a column, about its words, or about its numbers' scale."""
