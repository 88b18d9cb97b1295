sites: 20000
runs: 20
runs_per_job: 20
thresholds:
  - {model: site, k: [1, 5], phi: [0.01, 0.1]}
  - {model: bond, k: 2, phi: 0.1}
outbreaks:
  - {model: site, k: 5, phi: 0.01, p: [0.5, 0.6]}
