"""The stages. They run one at a time in Snakemake's own process, on one Dask cluster.

A stage's fingerprint is a hash of what Snakemake cannot see: the sections of the study that the
stage reads, their tables, and the solver's code. It is the name of a file that the stage takes as
an input, so a new fingerprint is a missing file, whatever the clocks say and wherever the folder
has been. Only the fingerprint tells whether a change in given.yaml matters, hence `ancient`.
"""

CORES = workflow.resource_settings.cores or 1
GIVEN = "{folder}/given.yaml"


def fingerprint(*stages):
    return lambda wildcards: [ancient(session.fingerprint(wildcards.folder, s)) for s in stages]


def results_of(*stages):
    """Of those stages that the study asks for."""
    return lambda wildcards: session.outputs(wildcards.folder, *stages)


rule expire:
    """Remove the results that a stage made under any other fingerprint."""
    output:
        touch("{folder}/.shaftline/fingerprints/{stage}-{fingerprint}"),
    threads: CORES
    run:
        session.expire(wildcards.folder, wildcards.stage)


rule validate:
    """The study as it is run. It comes after every removal, so old and new results never mix."""
    input:
        ancient("{folder}/.shaftline/study.yaml"),
        fingerprint(*session.stages),
    output:
        GIVEN,
    log:
        "{folder}/logs/validate.log",
    threads: CORES
    run:
        session.run(rule, wildcards.folder)


rule baseline:
    """The design as given, solved."""
    input:
        ancient(GIVEN),
        fingerprint("baseline"),
    output:
        "{folder}/baseline.json",
    log:
        "{folder}/logs/baseline.log",
    threads: CORES
    run:
        session.run(rule, wildcards.folder)


rule sweep:
    """The parts in sweep.parquet are its checkpoints. Snakemake would delete them as outputs."""
    input:
        ancient(GIVEN),
        fingerprint("sweep"),
    output:
        "{folder}/.shaftline/shortlist.parquet",
        "{folder}/.shaftline/sweep.json",
    log:
        "{folder}/logs/sweep.log",
    threads: CORES
    run:
        session.run(rule, wildcards.folder)


rule search:
    """It goes on from the trials in search.journal, which is its checkpoint."""
    input:
        ancient(GIVEN),
        fingerprint("search"),
        results_of("sweep"),
    output:
        "{folder}/trials.parquet",
    log:
        "{folder}/logs/search.log",
    threads: CORES
    run:
        session.run(rule, wildcards.folder)


rule verify:
    """The winner and its finalists; also the Pareto front and the yard's sheets, if any."""
    input:
        ancient(GIVEN),
        fingerprint("verify"),
        results_of("sweep", "search"),
    output:
        "{folder}/best.yaml",
        "{folder}/winner.json",
    log:
        "{folder}/logs/verify.log",
    threads: CORES
    run:
        session.run(rule, wildcards.folder)


rule sensitivity:
    """Also its figures and tables, in sensitivity/."""
    input:
        ancient(GIVEN),
        fingerprint("sensitivity"),
        ancient("{folder}/winner.json"),
    output:
        "{folder}/sensitivity.parquet",
    log:
        "{folder}/logs/sensitivity.log",
    threads: CORES
    run:
        session.run(rule, wildcards.folder)


rule report:
    input:
        ancient(GIVEN),
        fingerprint("report"),
        results_of("baseline", "verify", "sensitivity"),
    output:
        "{folder}/report.html",
    log:
        "{folder}/logs/report.log",
    threads: CORES
    run:
        session.run(rule, wildcards.folder)


rule compare:
    """The winners of several studies, side by side."""
    input:
        fingerprint("compare"),
        expand("{each}/winner.json", each=session.folders),
    output:
        "{folder}/comparison.csv",
        "{folder}/comparison.parquet",
    log:
        "{folder}/logs/compare.log",
    threads: CORES
    run:
        session.run(rule, wildcards.folder)
