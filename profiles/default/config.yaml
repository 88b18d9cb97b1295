scheduler: greedy   # the jobs are independent, so the default solver only costs time
