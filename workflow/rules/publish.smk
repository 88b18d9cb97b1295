rule record_provenance:
    input:
        lambda wildcards: PRODUCTS[wildcards.part],
    output:
        "results/{part}provenance.json",
    log:
        "results/logs/record_provenance/{part}provenance.log",
    wildcard_constraints:
        part=any_of(PRODUCTS),
    localrule: True
    conda:
        ENVIRONMENT
    params:
        settings=digest(SETTINGS),
        source=lambda _: source_hash(),
    shell:
        call("record_provenance", "SETTINGS {output} {input}")


rule verify:
    """Compare this run with paper/published/."""
    input:
        records_to_verify,
    log:
        "results/logs/verify.log",
    localrule: True
    conda:
        ENVIRONMENT
    shell:
        call("verify_run", '"$SWPERC_ROOT/paper/published" {input}')


rule publish:
    """Copy this run into paper/published/ under the working directory."""
    input:
        RECORD.values(),
        "results/manuscript.pdf",
    log:
        "results/logs/publish.log",
    localrule: True
    conda:
        ENVIRONMENT
    shell:
        call("publish_run", "results paper/published")
