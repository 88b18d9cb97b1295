# The paper's grid on rings a hundred times as large. docs/clusters.md gives its cost.
sites: 1e8
runs: 1000
runs_per_job: 250
