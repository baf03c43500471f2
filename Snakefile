# snakemake --cores 2 --config study=studies/solin/study.yaml
include: "workflow/Snakefile"


# Snakemake takes no default target from an included file.
rule results:
    default_target: True
    input:
        rules.all.input,
