"""Runs above and below a level, after Saldarriaga & Yevjevich (1970), Hydrology Paper 40.

`q` is the probability of a value at or below the level, and p = 1 - q. Equation numbers are the paper's.
"""
