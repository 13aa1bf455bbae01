"""Run chapters with every seed changed, to find what holds only by luck.

It fails if a check does. For each chapter it writes a report of the outputs that vary, to be read
beside the sentences about them. Run 0 has the book's own seeds.
"""

import argparse
import io
import os
import shutil
import sys
from collections.abc import Sequence
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any

import numpy as np
from chapter_run import Step, run_chapter
from PIL import Image

from frechetlab.studies import published

ROOT = Path(__file__).resolve().parent.parent
_DEFAULT_RNG = np.random.default_rng
_SHEET_COLUMNS, _SHEET_CELL = 4, (480, 480)


class _StoredSeed(int):
    """The published studies' seed names the samples behind their stored results, and must stay."""


def change_seeds(run: int) -> None:
    """Mix `run` into every seed. Streams that were the same stay the same as each other."""

    def default_rng(seed: Any = None) -> np.random.Generator:
        entropy = getattr(seed, "entropy", seed)
        if isinstance(entropy, int | np.integer) and not isinstance(entropy, _StoredSeed):
            key = getattr(seed, "spawn_key", ())
            seed = np.random.SeedSequence([int(entropy), run], spawn_key=key)
        return _DEFAULT_RNG(seed)

    published.SEED = _StoredSeed(published.SEED)
    np.random.default_rng = default_rng if run else _DEFAULT_RNG


def _run(chapter: Path, run: int) -> list[Step]:
    change_seeds(run)
    return run_chapter(chapter.read_text(encoding="utf-8"))


def write_report(runs: dict[int, list[Step]], folder: Path) -> None:
    """outputs.txt, and a sheet of pictures for each figure that varies."""
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    lines = []
    for steps in zip(*runs.values(), strict=True):
        first = steps[0]
        if len({step.text for step in steps}) > 1:
            lines.append(f"\n=== Line {first.line}: {first.source.splitlines()[-1]}")
            if first.is_quoted:
                lines.append(" | ".join(step.text for step in steps))
            else:
                lines += [f"--- run {n}\n{s.text}" for n, s in zip(runs, steps, strict=True)]
        for index, pictures in enumerate(zip(*(step.pictures for step in steps), strict=False)):
            if len(set(pictures)) > 1:
                _sheet(pictures).save(sheet := folder / f"line-{first.line}-{index}.png")
                lines.append(f"\n=== Line {first.line}: see {sheet.name}")
    (folder / "outputs.txt").write_text("\n".join(lines) + "\n", encoding="utf-8")


def _sheet(pictures: Sequence[bytes]) -> Image.Image:
    images = [Image.open(io.BytesIO(picture)) for picture in pictures]
    for image in images:
        image.thumbnail(_SHEET_CELL)
    (width, height), rows = images[0].size, -(-len(images) // _SHEET_COLUMNS)
    sheet = Image.new("RGB", (width * _SHEET_COLUMNS, height * rows), "white")
    for index, image in enumerate(images):
        sheet.paste(image, (index % _SHEET_COLUMNS * width, index // _SHEET_COLUMNS * height))
    return sheet


def main(arguments: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("chapters", nargs="*", type=Path, help="default: all of them")
    parser.add_argument("--runs", type=int, default=10, help="besides run 0 (default: 10)")
    parser.add_argument("--first", type=int, default=1, help="the number of the first of those")
    parser.add_argument("--workers", type=int, help="default: one for each core")
    parser.add_argument("--out", type=Path, default=ROOT / "_build" / "seeds")
    options = parser.parse_args(arguments)
    chapters = options.chapters or sorted((ROOT / "chapters").glob("[0-9]*.md"))
    if absent := [str(chapter) for chapter in chapters if not chapter.is_file()]:
        parser.error(f"There is no chapter {', '.join(absent)}.")
    numbers, unlucky = [0, *range(options.first, options.first + options.runs)], 0
    with ProcessPoolExecutor(options.workers) as pool:
        started = {c: {n: pool.submit(_run, c, n) for n in numbers} for c in chapters}
        for chapter in chapters:
            runs = {number: future.result() for number, future in started.pop(chapter).items()}
            write_report(runs, options.out / chapter.stem)
            failed = {n: found for n, steps in runs.items() if (found := _faults(steps))}
            unlucky += len(failed)
            print(f"{chapter.name}: {len(runs) - len(failed)} of {len(runs)} runs passed")
            print(*(f"  run {n}, {f}\n" for n in failed for f in failed[n]), end="", flush=True)
    print(f"The outputs that vary are in {options.out}.")
    return 1 if unlucky else 0


def _faults(steps: list[Step]) -> list[str]:
    return [f"line {step.line}: {fault}" for step in steps for fault in step.faults]


if __name__ == "__main__":
    os.environ["TQDM_DISABLE"] = "1"
    sys.exit(main())
