"""River records: reading them, splitting them into years, finding and fetching the papers' gauges."""
