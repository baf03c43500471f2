"""The stages. Snakemake deletes what a rule declares, so each declares only a stamp.

The results have receipts (pipeline/folder.py), and the session takes away the stamp of any stage
whose receipt is missing or out of date. The fingerprint covers what Snakemake cannot see: the
sections of the study that the stage reads, their tables, and the solver's code.

An `ancient` input is waited for, but does not by itself make a rule run again.
"""

COMMAND = session.command
JOB = "{COMMAND:q} {rule} {wildcards:q} 2> {log:q}"
# The stages that use the cluster take it one at a time.
ALL_CORES = workflow.resource_settings.cores or 1


rule validate:
    """given.yaml, and the removal of results that no longer hold."""
    output:
        touch(session.stamp("validate")),
        touch(session.stamp("given")),
    params:
        fingerprint=lambda wildcards: session.fingerprint(wildcards, "validate"),
    log:
        session.log("validate"),
    shell:
        JOB


rule baseline:
    """baseline.json: the design as given."""
    input:
        ancient(session.stamp("given")),
    output:
        touch(session.stamp("baseline")),
    params:
        fingerprint=lambda wildcards: session.fingerprint(wildcards, "baseline"),
    log:
        session.log("baseline"),
    shell:
        JOB


rule sweep:
    """sweep.parquet, going on from the parts already made."""
    input:
        ancient(session.stamp("given")),
    output:
        touch(session.stamp("sweep")),
    params:
        fingerprint=lambda wildcards: session.fingerprint(wildcards, "sweep"),
    log:
        session.log("sweep"),
    threads: ALL_CORES
    shell:
        JOB


rule search:
    """trials.parquet, going on from the trials in search.journal."""
    input:
        ancient(session.stamp("given")),
        lambda wildcards: session.stamps(wildcards, "sweep"),
    output:
        touch(session.stamp("search")),
    params:
        fingerprint=lambda wildcards: session.fingerprint(wildcards, "search"),
    log:
        session.log("search"),
    threads: ALL_CORES
    shell:
        JOB


rule verify:
    """The winner and its finalists in all three models: best.yaml, winner.json, yard sheets."""
    input:
        ancient(session.stamp("given")),
        lambda wildcards: session.stamps(wildcards, "sweep", "search"),
    output:
        touch(session.stamp("verify")),
        touch(session.stamp("winner")),
    params:
        fingerprint=lambda wildcards: session.fingerprint(wildcards, "verify"),
    log:
        session.log("verify"),
    threads: ALL_CORES
    shell:
        JOB


rule sensitivity:
    """sensitivity.parquet and sensitivity/."""
    input:
        ancient(session.stamp("given")),
        ancient(session.stamp("winner")),
    output:
        touch(session.stamp("sensitivity")),
    params:
        fingerprint=lambda wildcards: session.fingerprint(wildcards, "sensitivity"),
    log:
        session.log("sensitivity"),
    threads: ALL_CORES
    shell:
        JOB


rule report:
    """report.html."""
    input:
        lambda wildcards: session.stamps(wildcards, "validate", "baseline", "verify", "sensitivity"),
    output:
        touch(session.stamp("report")),
    params:
        fingerprint=lambda wildcards: session.fingerprint(wildcards, "report"),
    log:
        session.log("report"),
    shell:
        JOB


rule compare:
    """comparison.csv and comparison.parquet: the winners of several studies."""
    input:
        ancient(session.stamps_of_all("validate")),
        session.stamps_of_all("verify"),
    output:
        touch(session.stamp("compare")),
    params:
        fingerprint=lambda wildcards: session.fingerprint(wildcards, "compare"),
    log:
        session.log("compare"),
    shell:
        JOB
