"""An instance from tables as people keep them.

A column that may hold a rule is understood, or is asked about. Read the files in this order:

1. `layouts.py`: the fields, and the titles that give them away.
2. `survey.py`: opening the tables. `recognition.py` knows further columns by their cells, and
   `asking/` finds what must be asked.
3. `stations.py`, `fleet.py`, `terminals.py` and `network/`: reading the rows.
4. `loads.py`: who may serve an order, and in how many loads.
5. `assembly.py` joins the parts, and `review.py` says what to check.
"""
