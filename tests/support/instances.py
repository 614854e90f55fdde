"""One small resource-constrained project, and one job shop, in each benchmark format."""

PSPLIB = """\
************************************************************************
jobs (incl. supersource/sink ):  4
************************************************************************
PROJECT INFORMATION:
pronr.  #jobs rel.date duedate tardcost  MPM-Time
    1      2      0        5        1        5
************************************************************************
PRECEDENCE RELATIONS:
jobnr.    #modes  #successors   successors
   1        1          2           2   3
   2        1          1           4
   3        1          1           4
   4        1          0
************************************************************************
REQUESTS/DURATIONS:
jobnr. mode duration  R 1  R 2
------------------------------------------------------------------------
  1      1     0       0    0
  2      1     5       2    0
  3      1     3       2    1
  4      1     0       0    0
************************************************************************
RESOURCEAVAILABILITIES:
  R 1  R 2
    3    1
************************************************************************
"""
PATTERSON = "4 2\n\n3 1\n\n0 0 0 2 2 3\n5 2 0 1 4\n3 2 1 1 4\n0 0 0 0\n"
JOB_SHOP = "# Two jobs\n2 2\n1 3 2 4\n2 5 1 6\n"
TAILLARD = "Nb of jobs, Nb of Machines, Time seed\n2 2 840\nTimes\n3 4\n5 6\nMachines\n1 2\n2 1\n"
