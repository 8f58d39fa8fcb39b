"""What a name means: files, suites, downloads and the best-known plans."""
