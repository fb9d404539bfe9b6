"""Runs clang-tidy on the sources named, in parallel, and once each however often they are built."""

import json
import os
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

DATABASE = "compile_commands.json"


def clang_headers() -> list[str]:
    """clang-tidy from PyPI has no omp.h, and cannot read GCC's, so it borrows Clang's."""
    headers = sorted(Path("/usr/lib").glob("llvm-*/lib/clang/*/include/omp.h"))
    return [f"--extra-arg=-idirafter{header.parent}" for header in headers[-1:]]


def main(names: list[str]) -> int:
    database = Path("build", DATABASE)
    if not database.exists():
        sys.exit(f"{database} is missing: run `cmake --preset default` first")
    commands = {entry["file"]: entry for entry in reversed(json.loads(database.read_text()))}
    sources = [path for name in names if (path := str(Path(name).resolve())) in commands]

    with tempfile.TemporaryDirectory() as folder:
        Path(folder, DATABASE).write_text(json.dumps([commands[source] for source in sources]))
        tidy = ["clang-tidy", "--quiet", "-p", folder, *clang_headers()]

        def passes(source: str) -> bool:
            run = subprocess.run([*tidy, source], capture_output=True, text=True, check=False)
            if run.returncode != 0:
                print(run.stdout + run.stderr, end="", flush=True)
            return run.returncode == 0

        with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
            results = list(pool.map(passes, sources))
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
