"""From stored records to pandas tables and statistics."""
