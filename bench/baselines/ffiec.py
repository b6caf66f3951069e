"""Reads the wanted columns of an FFIEC zip with pandas, and joins them on IDRSSD."""

import csv
import json
import re
import sys
import time
import zipfile

import pandas as pd


def load(path, wanted):
    frames = []
    with zipfile.ZipFile(path) as archive:
        for name in archive.namelist():
            schedule = re.search(r"(\w+) \d{8}", name)[1]
            if schedule != "POR" and schedule not in wanted:
                continue
            keep = {'"IDRSSD"', *wanted.get(schedule, [])}
            options = {} if schedule == "POR" else {"skiprows": [1], "usecols": keep.__contains__}
            with archive.open(name) as file:
                frame = pd.read_csv(file, sep="\t", quoting=csv.QUOTE_NONE, na_values=["CONF"], **options)
            frames.append(frame.set_index('"IDRSSD"'))
    return pd.concat(frames, axis=1)


times = []
for _ in range(3):
    start = time.perf_counter()
    table = load(sys.argv[1], json.loads(sys.argv[2]))
    times.append(time.perf_counter() - start)

assets = table["RCFD2170"].fillna(table["RCON2170"]).sum()
print(json.dumps({"seconds": min(times), "banks": len(table), "assets": float(assets)}))
