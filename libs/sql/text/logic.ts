/** SQLite nests `a OR b OR c` one level for each term, up to 1,000. Brackets keep the depth logarithmic. */
const WIDTH = 16;

function combine(terms: readonly string[], operator: string, empty: string): string {
  if (terms.length <= 1) return terms[0] ?? empty;
  if (terms.length <= WIDTH) return `(${terms.join(operator)})`;
  const groups: string[] = [];
  for (let start = 0; start < terms.length; start += WIDTH) {
    groups.push(combine(terms.slice(start, start + WIDTH), operator, empty));
  }
  return combine(groups, operator, empty);
}

// In SQLite the keywords TRUE and FALSE give way to a column of that name.
export const ALWAYS = '(1 = 1)';
export const NEVER = '(1 = 0)';

export function allOf(terms: readonly (string | undefined)[]): string {
  return combine(
    terms.filter((term) => term !== undefined),
    ' AND ',
    ALWAYS,
  );
}

export function anyOf(terms: readonly (string | undefined)[]): string {
  return combine(
    terms.filter((term) => term !== undefined),
    ' OR ',
    NEVER,
  );
}

/** False where the condition is null. */
export function holds(condition: string): string {
  return `COALESCE(${condition}, 1 = 0)`;
}
