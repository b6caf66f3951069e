/**
 * The formulas of the field table. `A + B` is blank unless both are reported, `A?` counts a blank as zero,
 * `A | B` is the first that is reported, and `250 * A` scales. Whatever touches a withheld item is withheld.
 */
export type Formula = { item: string } | { firstOf: Formula[] } | { terms: Term[] };

interface Term {
  formula: Formula;
  weight: number;
  optional: boolean;
}

/** Marks a confidential cell while a source is being read. A panel keeps such cells apart, and shows NaN. */
export const WITHHELD = Infinity;

export function parseFormula(text: string): Formula {
  const tokens = text.match(/\w+|\S/g) ?? [];
  let next = 0;
  const take = (token: string): boolean => tokens[next] === token && ++next > 0;

  function alternatives(): Formula {
    const firstOf = [total()];
    while (take('|')) firstOf.push(total());
    return firstOf.length > 1 ? { firstOf } : firstOf[0];
  }
  function total(): Formula {
    const terms = [term(1)];
    while (tokens[next] === '+' || tokens[next] === '-') terms.push(term(tokens[next++] === '+' ? 1 : -1));
    return terms.length > 1 || terms[0].weight !== 1 ? { terms } : terms[0].formula;
  }
  function term(weight: number): Term {
    if (tokens[next + 1] === '*') {
      weight *= Number(tokens[next]);
      next += 2;
    }
    const bracketed = take('(');
    const formula = bracketed ? alternatives() : { item: tokens[next++] ?? '' };
    if ('item' in formula && !/^\w+$/.test(formula.item)) throw new Error(`An item is missing in "${text}".`);
    if (bracketed && !take(')')) throw new Error(`A bracket is left open in "${text}".`);
    return { formula, weight, optional: take('?') };
  }

  const formula = alternatives();
  if (next < tokens.length) throw new Error(`"${tokens[next]}" is out of place in "${text}".`);
  return formula;
}

export function itemsOf(formula: Formula): string[] {
  if ('item' in formula) return [formula.item];
  const parts = 'firstOf' in formula ? formula.firstOf : formula.terms.map((term) => term.formula);
  return [...new Set(parts.flatMap(itemsOf))];
}

/** The formula for every row, or undefined if `items` lacks what it needs. The result may be one of `items`. */
export function evaluate(
  formula: Formula,
  items: ReadonlyMap<string, Float64Array>,
): Float64Array | undefined {
  if ('item' in formula) return items.get(formula.item);
  let result: Float64Array | undefined;
  if ('firstOf' in formula) {
    for (const choice of formula.firstOf) {
      const values = evaluate(choice, items);
      if (values) result = result ? filled(result, values) : values;
    }
    return result;
  }
  for (const term of formula.terms) {
    const values = evaluate(term.formula, items);
    if (values) addTerm((result ??= new Float64Array(values.length)), values, term);
    else if (!term.optional) return undefined;
  }
  return result;
}

function filled(first: Float64Array, second: Float64Array): Float64Array {
  const result = first.slice();
  for (let row = 0; row < result.length; row++) if (Number.isNaN(result[row])) result[row] = second[row];
  return result;
}

function addTerm(total: Float64Array, values: Float64Array, { weight, optional }: Term): void {
  for (let row = 0; row < total.length; row++) {
    const value = values[row];
    if (value === WITHHELD || total[row] === WITHHELD) total[row] = WITHHELD;
    else if (!(optional && Number.isNaN(value))) total[row] += weight * value;
  }
}
