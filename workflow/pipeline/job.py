"""What each rule runs: `python -m shaftline.workflow.pipeline.job STAGE [study=NAME]`.

Standard error is the stage's log. Standard output tells whoever started the run how it is going.
"""

import os
import signal
import sys
import traceback
import warnings
from pathlib import Path

from shaftline.optim.cluster.processes import ONE_THREAD, end_with
from shaftline.workflow.pipeline.plan import PLANNED_BY, SNAKEMAKE, Plan, log


def run_job(stage: str, name: str = "") -> int:
    # Imported only now, since NumPy reads its number of threads as it loads.
    from shaftline.core.errors import InputError, InputWarning, ShaftlineError, SolveError
    from shaftline.workflow.files import explained
    from shaftline.workflow.pipeline.progress import RESUME, Event, Lines
    from shaftline.workflow.pipeline.stages import run_stage

    warnings.simplefilter("ignore", InputWarning)  # they were shown when the run was planned
    plan = Plan.load(Path.cwd())
    to_log, to_user = Lines(stderr=True), Lines(stderr=False)

    def tell(event: Event) -> None:
        if PLANNED_BY in os.environ:
            print(event.encoded(), flush=True)
        else:
            to_user(event)
        to_log(event)

    try:
        tell(Event(name, stage, "started"))
        run_stage(plan, name, stage, lambda *count: tell(Event(name, stage, "advanced", *count)))
    except InputError as error:
        end = Event(name, stage, "refused", message=str(error))
    except SolveError as error:
        end = Event(name, stage, "failed", message=str(error))
    except ShaftlineError as error:
        end = Event(name, stage, "failed", message=f"{error}. {RESUME}")
    except OSError as error:
        error.filename = error.filename or plan.folder(name)
        end = Event(name, stage, "failed", message=f"{explained(error)}. {RESUME}")
    except Exception as error:
        traceback.print_exc()
        fault = f"unexpected {type(error).__name__}: {error}; see {plan.root / log(name, stage)}"
        end = Event(name, stage, "failed", message=fault)
    else:
        end = Event(name, stage, "done")
    tell(end)
    return int(end.kind != "done")


if __name__ == "__main__":
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # there is nothing to tidy, so no traceback
    end_with(int(os.environ[SNAKEMAKE]))
    os.environ.update(ONE_THREAD)
    sys.stdout.reconfigure(errors="backslashreplace")  # type: ignore[union-attr]
    sys.exit(run_job(sys.argv[1], *(each.removeprefix("study=") for each in sys.argv[2:])))
