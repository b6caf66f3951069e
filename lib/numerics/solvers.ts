import { InputError } from './errors.js';

export interface Solution {
  x: number;
  /** The function's value at `x`. */
  value: number;
  converged: boolean;
}

const MOST_STEPS = 300;

/** A root of `f` between two points of opposite sign, by Chandrupatla's (1997) safeguarded interpolation. */
export function findRoot(f: (x: number) => number, low: number, high: number, tolerance = 0): Solution {
  let [newest, newestValue, opposite, oppositeValue] = [low, f(low), high, f(high)];
  if (!(Math.sign(newestValue) * Math.sign(oppositeValue) <= 0)) {
    throw new InputError(
      `No root is bracketed: the function is ${newestValue} at ${low} and ${oppositeValue} at ${high}.`,
    );
  }
  let fraction = 0.5;
  for (let step = 0; ; step++) {
    const newestIsBest = Math.abs(newestValue) < Math.abs(oppositeValue);
    const x = newestIsBest ? newest : opposite;
    const value = newestIsBest ? newestValue : oppositeValue;
    const margin = (2 * Number.EPSILON * Math.abs(x) + tolerance / 2) / Math.abs(opposite - newest);
    const converged = value === 0 || margin > 0.5;
    if (converged || step === MOST_STEPS) return { x, value, converged };

    const trial = newest + Math.min(1 - margin, Math.max(margin, fraction)) * (opposite - newest);
    const trialValue = f(trial);
    if (Number.isNaN(trialValue)) return { x, value, converged: false };
    let [dropped, droppedValue] = [newest, newestValue];
    if (Math.sign(trialValue) !== Math.sign(newestValue)) {
      [dropped, droppedValue, opposite, oppositeValue] = [opposite, oppositeValue, newest, newestValue];
    }
    [newest, newestValue] = [trial, trialValue];

    // Inverse quadratic interpolation is safe only where the three points are nearly in line.
    const place = (newest - opposite) / (dropped - opposite);
    const rise = (newestValue - oppositeValue) / (droppedValue - oppositeValue);
    fraction =
      rise ** 2 < place && (1 - rise) ** 2 < 1 - place
        ? (newestValue / (oppositeValue - droppedValue)) *
          (droppedValue / (oppositeValue - newestValue) -
            (((dropped - newest) / (opposite - newest)) * oppositeValue) / (droppedValue - newestValue))
        : 0.5;
  }
}

const GOLDEN_SECTION = (3 - Math.sqrt(5)) / 2;

/** A local minimum of `f` on [low, high], by Brent's (1973) mix of parabolas and golden sections. */
export function minimizeScalar(
  f: (x: number) => number,
  low: number,
  high: number,
  tolerance = 1e-10,
): Solution {
  const at = (x: number): { x: number; value: number } => ({ x, value: f(x) });
  let best = at(low + GOLDEN_SECTION * (high - low));
  let [second, third] = [best, best];
  let [move, earlierMove] = [0, 0];
  for (let step = 0; step < MOST_STEPS; step++) {
    const middle = (low + high) / 2;
    const least = Math.sqrt(Number.EPSILON) * Math.abs(best.x) + tolerance / 3;
    if (Math.abs(best.x - middle) <= 2 * least - (high - low) / 2) return { ...best, converged: true };

    const viaSecond = (best.x - second.x) * (best.value - third.value);
    const viaThird = (best.x - third.x) * (best.value - second.value);
    const toVertex =
      ((best.x - third.x) * viaThird - (best.x - second.x) * viaSecond) / (2 * (viaSecond - viaThird));
    const vertex = best.x + toVertex;
    if (
      Math.abs(earlierMove) > least &&
      Math.abs(toVertex) < Math.abs(earlierMove) / 2 &&
      vertex > low &&
      vertex < high
    ) {
      earlierMove = move;
      const nearEdge = Math.min(vertex - low, high - vertex) < 2 * least;
      move = nearEdge ? (best.x < middle ? least : -least) : toVertex;
    } else {
      earlierMove = (best.x < middle ? high : low) - best.x;
      move = GOLDEN_SECTION * earlierMove;
    }

    const trial = at(best.x + (move < 0 ? -1 : 1) * Math.max(Math.abs(move), least));
    if (trial.value <= best.value) {
      if (trial.x < best.x) high = best.x;
      else low = best.x;
      [best, second, third] = [trial, best, second];
    } else {
      if (trial.x < best.x) low = trial.x;
      else high = trial.x;
      if (trial.value <= second.value || second === best) [second, third] = [trial, second];
      else if (trial.value <= third.value || third === best || third === second) third = trial;
    }
  }
  return { ...best, converged: false };
}
