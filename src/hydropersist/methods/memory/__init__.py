"""How much a record remembers, and what follows for its quantiles and for the years to come."""
