"""The built-in algorithms of the families other than Laguerre's: each file has its `BUILT_INS`."""
