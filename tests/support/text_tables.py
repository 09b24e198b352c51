"""The table that the tests of reading start from."""

NAMES = ["n", "alpha", "x", "value"]
HEADER = "n,alpha,x,value\n"
