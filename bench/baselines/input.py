"""Reads a bank panel with pandas' C parser: ids as text, dates parsed, and the rest as numbers."""
import json
import sys
import time

import pandas as pd

seconds = float("inf")
for _ in range(int(sys.argv[2])):
    start = time.perf_counter()
    panel = pd.read_csv(sys.argv[1], dtype={"id": str}, parse_dates=["date"])
    total = float(panel.drop(columns=["id", "date"]).sum().sum())
    seconds = min(seconds, time.perf_counter() - start)
print(json.dumps({"seconds": seconds, "total": total}))
