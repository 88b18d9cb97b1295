rule draw_figure:
    input:
        lambda wildcards: FIGURES[wildcards.name],
    output:
        "results/figures/{name}.pdf",
        in_report("results/figures/{name}.png", "figure"),
    log:
        "results/logs/draw_figure/{name}.log",
    wildcard_constraints:
        name=any_of(FIGURES),
    localrule: True
    conda:
        ENVIRONMENT
    params:
        code=code("draw_figure", "figures"),
    shell:
        call("draw_figure", "{wildcards.name} {output} {input}")


rule typeset_table:
    input:
        "results/tables/{name}.csv",
    output:
        in_report("results/tables/{name}.tex", "LaTeX"),
    log:
        "results/logs/typeset_table/{name}.log",
    wildcard_constraints:
        name=any_of(PAPER_TYPESET + SUPPLEMENT_TYPESET),
    localrule: True
    conda:
        ENVIRONMENT
    params:
        code=code("typeset_table", "tables"),
    shell:
        call("typeset_table", "{wildcards.name} {input} {output}")


rule quote_numbers:
    input:
        tables(*grid.DATASETS, "extrapolated", "supplement_claims"),
    output:
        "results/manuscript/numbers.tex",
    log:
        "results/logs/quote_numbers.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        settings=digest(SETTINGS),
        code=code("quote_numbers", "tables"),
    shell:
        call("quote_numbers", "SETTINGS {output} {input}")


rule build_manuscript:
    input:
        manuscript_inputs,
        "results/manuscript/numbers.tex",
    output:
        "results/manuscript.pdf",
    log:
        "results/logs/build_manuscript.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        source=lambda _: digest((ROOT / "paper" / "manuscript.tex").read_bytes()),
        code=code("build_manuscript", "manuscript.py"),
    shell:
        call("build_manuscript", '"$SWPERC_ROOT/paper/manuscript.tex" {output}')
