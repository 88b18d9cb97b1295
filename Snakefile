# Epidemics and percolation in small-world networks (Moore and Newman, 2000).

from snakemake.utils import min_version

min_version("9.27")


report: "workflow/report/workflow.rst"


include: "workflow/rules/common.smk"
include: "workflow/rules/simulate.smk"
include: "workflow/rules/analyse.smk"
include: "workflow/rules/present.smk"
include: "workflow/rules/publish.smk"


rule all:
    """The paper's figures and tables."""
    default_target: True
    input:
        RECORD["paper"],


rule supplement:
    """The results that go beyond the paper."""
    input:
        RECORD.values(),


rule manuscript:
    """A short replication report. Needs TeX."""
    input:
        RECORD.values(),
        "results/manuscript.pdf",
