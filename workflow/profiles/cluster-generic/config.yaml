# Edit the two commands for your scheduler, and add your account and queue to the first.
#   PBS  qsub -V -j oe -o .snakemake/ -l select=1:ncpus={threads}:mem={resources.mem_mb}mb -l walltime=$(({resources.runtime} * 60))
#   SGE  qsub -terse -V -cwd -j y -o .snakemake/ -l h_vmem={resources.mem_mb}M -l h_rt=$(({resources.runtime} * 60))
#   LSF  bsub -o .snakemake/%J.out -n {threads} -M {resources.mem_mb}MB -W {resources.runtime}
# To cancel: qdel for PBS and SGE, bkill for LSF.
executor: cluster-generic
cluster-generic-submit-cmd: >-
  sbatch --parsable --output=.snakemake/%j.out --cpus-per-task={threads}
  --mem={resources.mem_mb} --time={resources.runtime}
cluster-generic-cancel-cmd: scancel
# Without cluster-generic-status-cmd, a job that the scheduler kills is waited for, not retried.

# The rest is explained in the slurm profile.
jobs: 100
cores: 1
group-components:
  short: 20
retries: 2
latency-wait: 60
keep-going: true
keep-incomplete: true
