"""From a plan for an earlier version of a day to one for the day as it is now.

Read the files in this order:

1. `events.py` and `moment.py`: what the dispatcher reports, and when.
2. `handed_out.py` and `cargoes.py`: the timetable that the drivers have.
3. `so_far.py`: the part of it that has happened, and each tanker's state.
   `begun_day.py` does that for the whole fleet.
4. `tanker.py`: a tanker's steps from there, as the checker judges them.
5. `repair.py` and `insertion.py`: a first plan, which changes few routes.
6. `rest_of_day.py` and `steadiness.py`: what a solver gets, and what is taken from its plans.
7. `replanning.py` joins these, and `changes.py` says what to tell each driver.
"""
