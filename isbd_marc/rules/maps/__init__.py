"""The mathematical data of maps: 255, its coded form in 034, and 352."""
