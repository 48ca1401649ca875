#!/usr/bin/python3
"""All 262,124 groups of an 18-rater panel: the whole command against a plain NumPy loop over the groups."""

import csv
import itertools
import time

import numpy as np
from harness import CLI, check, cli_json, finish, shared, time_process

CATEGORIES = 5
path = shared("agreement/cases/panel18.csv")
with path.open() as table:
    rows = list(csv.DictReader(table))
raters = sorted({row["rater"] for row in rows})
items = {name: index for index, name in enumerate(sorted({row["item"] for row in rows}))}
votes = np.zeros((len(raters), len(items), CATEGORIES))
for row in rows:
    votes[raters.index(row["rater"]), items[row["item"]], int(row["score"]) - 1] = 1
places = np.arange(CATEGORIES)
weights = 1 - abs(places[:, None] - places) / (CATEGORIES - 1)
chance_scale = weights.sum() / (CATEGORIES * (CATEGORIES - 1))


def ac2(group: tuple[int, ...]) -> float:
    """No rating is missing, which spares the loop every check."""
    counts, size = votes[list(group)].sum(axis=0), len(group)
    observed = (counts * (counts @ weights - 1)).sum() / (len(items) * size * (size - 1))
    shares = counts.sum(axis=0) / (len(items) * size)
    chance = chance_scale * (shares * (1 - shares)).sum()
    return float((observed - chance) / (1 - chance))


start = time.process_time()
best = [max(itertools.combinations(range(len(raters)), size), key=ac2) for size in range(2, len(raters))]
numpy_s = time.process_time() - start

arguments = ("agreement", path, "--categories", "1,2,3,4,5", "--top-scorers")
found = cli_json(*arguments)
ours = time_process(CLI, *arguments, "--json", repeats=5)
same = [group["raters"] for group in found["top_scorers"]] == [[raters[index] for index in group] for group in best]
check("groups tried", f"{found['groups_tried']}, same winners: {same}", "262124", same and found["groups_tried"] == 262124)
check("whole command", f"{ours.cpu_s * 1000:.0f} ms of CPU", "under 500 ms", ours.cpu_s < 0.5)
check("against NumPy", f"{numpy_s:.1f} s, {numpy_s / ours.cpu_s:.0f} times as long", "50 times", numpy_s >= 50 * ours.cpu_s)

quick = cli_json(*arguments, "--approximate")["top_scorers"]
matches = sum(one["raters"] == other["raters"] for one, other in zip(quick, found["top_scorers"]))
print(f"the approximate search finds {matches} of the {len(quick)} winners")
crowd = time_process(CLI, "agreement", shared("ratings/icu-patterns.csv"), "--top-scorers", "--json", repeats=1)
print(f"124 raters and 291,827 ratings, approximate: {crowd.cpu_s:.1f} s of CPU")
finish()
