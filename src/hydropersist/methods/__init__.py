"""The mathematics: arrays in, named results out. No files, plots or printing."""
