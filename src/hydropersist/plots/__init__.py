"""One figure style, probability paper, and the plots that more than one notebook draws."""
