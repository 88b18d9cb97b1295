rule aggregate_runs:
    input:
        lambda wildcards: batch_paths(wildcards.name),
        TRACKED,
    output:
        "results/data/means/{name}.csv",
    log:
        "results/logs/aggregate_runs/{name}.log",
    wildcard_constraints:
        name=any_of(grid.DATASETS),
    localrule: True
    conda:
        ENVIRONMENT
    params:
        code=code("aggregate_runs", "analysis/means.py"),
    shell:
        call("aggregate_runs", "SETTINGS {wildcards.name} {output}")


rule add_exact_values:
    input:
        "results/data/means/{name}.csv",
    output:
        in_report("results/tables/{name}.csv", "CSV"),
    log:
        "results/logs/add_exact_values/{name}.log",
    wildcard_constraints:
        name=any_of(grid.DATASETS),
    localrule: True
    conda:
        ENVIRONMENT
    params:
        code=code("add_exact_values", "analysis/comparison.py", "theory"),
    shell:
        call("add_exact_values", "{wildcards.name} {input} {output}")


rule trace_curves:
    input:
        TRACKED,
    output:
        curves("{name}"),
    log:
        "results/logs/trace_curves/{name}.log",
    wildcard_constraints:
        name=any_of(grid.DATASETS),
    localrule: True
    conda:
        ENVIRONMENT
    params:
        points=lambda wildcards: digest(grid.combinations(SETTINGS, wildcards.name)),
        code=code("trace_curves", "analysis/comparison.py", "theory"),
    shell:
        call("trace_curves", "SETTINGS {wildcards.name} {output}")


rule extrapolate_thresholds:
    input:
        tables("finite_size"),
    output:
        in_report("results/tables/extrapolated.csv", "CSV"),
    log:
        "results/logs/extrapolate_thresholds.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        code=code("extrapolate_thresholds", "analysis"),
    shell:
        call("extrapolate_thresholds", "{input} {output}")


rule derive_formula:
    input:
        TRACKED,
    output:
        in_report("results/tables/bond_formula.csv", "CSV"),
    log:
        "results/logs/derive_formula.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        code=code("derive_formula", "theory"),
    shell:
        call("derive_formula", "{output}")


rule judge_claims:
    input:
        lambda wildcards: CLAIM_TABLES[wildcards.name],
    output:
        in_report("results/tables/{name}.csv", "CSV"),
    log:
        "results/logs/judge_claims/{name}.log",
    wildcard_constraints:
        name=any_of(CLAIM_TABLES),
    localrule: True
    conda:
        ENVIRONMENT
    params:
        code=code("judge_claims", "analysis", "theory"),
    shell:
        call("judge_claims", "{output} {input}")
