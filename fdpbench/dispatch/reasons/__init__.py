"""Why a station is unserved. `unserved.py` picks the reason, and the other files prove one."""
