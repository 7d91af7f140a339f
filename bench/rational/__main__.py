"""Times `polycleave cancel` beside FLINT on what real integral reductions asked to have cancelled.

Both sides run as whole processes on one thread, from text to text. Times are CPU seconds.
"""

from __future__ import annotations

import argparse
import gzip
import re
import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import geometric_mean, median

import flint

from bench.compare import CACHE, GNU_TIME

HERE = Path(__file__).resolve().parent
NUMBER = re.compile(rb"(?<!\w)\d+")
PIPED_LINES, PIPE_ROUNDS = 100_000, 3

Command = list[str | Path]


def compiled(name: str, *libraries: str | Path) -> Path:
    CACHE.mkdir(parents=True, exist_ok=True)
    program = CACHE / name
    subprocess.run(["gcc", "-O2", "-w", HERE / f"{name}.c", *libraries, "-o", program], check=True)
    return program


def flint_program() -> Path:
    folder = next(Path(flint.__file__).parents[1].glob("*flint*libs"))
    linker = f"-Wl,-rpath,{folder},--disable-new-dtags,-rpath-link,{folder}"
    return compiled("flint_peer", next(folder.glob("libflint*")), linker)


def run(command: Command, text: bytes) -> tuple[list[bytes], float, float]:
    """The lines printed, the CPU seconds and the peak megabytes."""
    with tempfile.TemporaryFile() as file:
        file.write(text)
        file.seek(0)
        done = subprocess.run(
            [GNU_TIME, "-f", "%U %S %M", *command], stdin=file, capture_output=True
        )
    if done.returncode:
        print(f"exit {done.returncode}: {done.stderr[-200:].decode(errors='replace').strip()}")
    user, system, kilobytes = map(float, done.stderr.split()[-3:])
    return done.stdout.splitlines(), max(user + system, 0.01), kilobytes / 1000


def compare(file: Path, program: str, peer: Path) -> tuple[bool, float]:
    """Prints one row, and returns whether every answer is right, and the ratio."""
    variables, text = read(file)
    expected, theirs, _ = run([peer, variables], text)
    printed, ours, megabytes = run([program, "cancel", "--vars", variables, "--threads", "1"], text)
    values, _, _ = run([peer, variables], b"".join(line + b"\n" for line in printed))
    # The same value, written with the same coefficients and exponents, is in lowest terms.
    right = sum(
        value == answer and sorted(NUMBER.findall(line)) == sorted(NUMBER.findall(answer))
        for line, value, answer in zip(printed, values, expected, strict=False)
    )
    figures = f"{theirs:8.2f}{ours:8.2f}{theirs / ours:8.2f}{megabytes:6.0f}"
    print(f"{name_of(file):12}{len(expected):9}{right:9}{figures}", flush=True)
    return right == len(expected), theirs / ours


def round_trips(file: Path, program: str) -> None:
    """Prints the time of one request on the Fermat pipe, beside that of `cat`."""
    (variables, text), client = read(file), compiled("round_trip")
    lines = text.splitlines(keepends=True)
    sample = b"".join(lines[:: max(1, len(lines) // PIPED_LINES)])
    settings = ["&(M=' ')", "&(t=0)", *(f"&(J={name})" for name in variables.split(","))]

    def seconds(server: str, breaks: int, first: list[str]) -> float:
        requests = "".join(f"{line}\n" for line in first).encode() + sample
        command: Command = [client, str(breaks), str(len(first)), server]
        return float(
            subprocess.run(command, input=requests, capture_output=True, check=True).stdout
        )

    rounds = [
        (seconds("cat", 1, []), seconds(f"{program}-fermat", 2, settings))
        for _ in range(PIPE_ROUNDS)
    ]
    echo, ours = (1e6 * median(times) for times in zip(*rounds, strict=True))
    figures = f"{ours:.2f} us a line; cat {echo:.2f} us; {ours / echo:.2f}x"
    print(f"{name_of(file)} through the pipe: {figures}")


def name_of(file: Path) -> str:
    return file.name.split(".")[0]


def read(file: Path) -> tuple[str, bytes]:
    head, text = gzip.decompress(file.read_bytes()).split(b"\n", 1)
    return head.decode(), text


def main() -> int:
    parser = argparse.ArgumentParser(prog="bench/run rational", description=__doc__)
    add = parser.add_argument
    add("--program", default="target/release/polycleave")
    add("--data", type=Path, required=True, help="a folder with rational/*.txt.gz")
    add("--pipe", metavar="NAME", help="instead, time this reduction through polycleave-fermat")
    add("--mean", type=float, default=0, help="fail below this geometric mean of the ratios")
    add("--least", type=float, default=0, help="fail if any ratio is below this")
    options = parser.parse_args()
    files = sorted((options.data / "rational").glob(f"{options.pipe or '*'}.txt.gz"))
    if not files:
        parser.error(f"no such reduction is in {options.data / 'rational'}")
    if options.pipe:
        round_trips(files[0], options.program)
        return 0
    peer = flint_program()
    print(f"{'reduction':12}{'lines':>9}{'right':>9}{'FLINT':>8}{'ours':>8}{'ratio':>8}{'MB':>6}")
    right, ratios = zip(*(compare(file, options.program, peer) for file in files), strict=True)
    mean, least = geometric_mean(ratios), min(ratios)
    print(f"geometric mean {mean:.2f}x, least {least:.2f}x" if all(right) else "wrong answers")
    return int(not all(right) or mean < options.mean or least < options.least)


if __name__ == "__main__":
    sys.exit(main())
