"""Command line, Snakemake rules, reading studies, writing tables and the report."""
