"""A made-up division with a few days of traffic, and Station Masters who answer by themselves."""
