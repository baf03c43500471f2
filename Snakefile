# snakemake --cores 2 --config study=studies/solin/study.yaml
include: "workflow/Snakefile"
