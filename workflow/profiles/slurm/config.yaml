# Give your own account and partition here, or on the command line:
#   --default-resources slurm_account=NAME slurm_partition=NAME
executor: slurm
jobs: 100                  # in the queue at a time
cores: 1                   # for each submission, so a group's batches run one after another
group-components:
  short: 20                # batches of under a minute that share one submission
retries: 2                 # each retry doubles memory and run time
latency-wait: 60           # seconds for an output to show on a shared file system
keep-going: true
keep-incomplete: true      # a batch is written whole, so a failed group keeps its finished ones
