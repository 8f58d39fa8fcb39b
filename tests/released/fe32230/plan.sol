Route #1: 4 0 1 2 0 3
Route #2:
Cost 115
