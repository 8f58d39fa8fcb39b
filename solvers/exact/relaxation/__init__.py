"""What the linear relaxations share: HiGHS, links and cuts."""
