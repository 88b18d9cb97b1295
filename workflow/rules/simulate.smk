rule simulate_batch:
    """A path names the kernels' source, the point and the runs, so it needs no parameters."""
    output:
        "results/runs/{code}/{kind}/{point}/{runs}.json",
    log:
        "results/logs/simulate_batch/{code}/{kind}/{point}/{runs}.log",
    benchmark:
        "results/benchmarks/{code}/{kind}/{point}/{runs}.tsv"
    wildcard_constraints:
        code=r"[0-9a-f]+",
        kind=r"[a-z_]+",
        point=r"[\w.+-]+",
        runs=r"\d+-\d+",
    group:
        lambda wildcards: "short" if needs.is_short(batch_of(wildcards)) else None
    conda:
        ENVIRONMENT
    resources:
        mem_mb=lambda wildcards, attempt: needs.memory_mb(batch_of(wildcards), attempt),
        runtime=lambda wildcards, attempt: needs.runtime_minutes(batch_of(wildcards), attempt),
    shell:
        call("simulate_batch", "{output}")


rule sample_ring:
    input:
        TRACKED,
    output:
        "results/data/ring.csv",
    log:
        "results/logs/sample_ring.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        seed=SETTINGS["seed"],
        code=code("sample_ring", *SIMULATION),
    shell:
        call("sample_ring", "{params.seed} {output}")
