"""A probit by statsmodels' default, Newton's method, with standard errors."""
import json
import sys
import time

import numpy as np
import statsmodels.api as sm

outcomes, *columns = np.fromfile(sys.argv[1]).reshape(12, -1)
design = sm.add_constant(np.column_stack(columns))
times = []
for _ in range(7):
    begin = time.perf_counter()
    fit = sm.Probit(outcomes, design).fit(disp=0)
    errors = fit.bse
    times.append(time.perf_counter() - begin)
print(json.dumps({"seconds": min(times), "coefficients": fit.params.tolist(), "errors": errors.tolist()}))
