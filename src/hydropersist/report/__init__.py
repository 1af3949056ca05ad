"""The report on one gauge: its answers in words, and the folder that `analyze` writes."""
