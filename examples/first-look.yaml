# The three figures from small rings and a coarse grid.
sites: 50000
runs: 100
thresholds:
  - {model: site, k: [1, 2, 5], phi: [0.001, 0.03, 1]}
  - {model: bond, k: [1, 2], phi: [0.001, 0.03, 1]}
outbreaks:
  - {model: site, k: 5, phi: 0.01, p: [0.40, 0.50, 0.60], index_case: largest_cluster}
