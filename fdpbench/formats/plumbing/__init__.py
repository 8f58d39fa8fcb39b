"""What the formats share: bytes, encodings, JSON, CSV and ids."""
