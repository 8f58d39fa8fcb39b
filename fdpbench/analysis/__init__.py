"""From stored runs to pandas tables and statistics."""
