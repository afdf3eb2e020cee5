import { isQualified, parseName } from '../scanner/names.js';
import { parseSteps } from '../scanner/punctuation.js';
import type { Scanner } from '../scanner/scanner.js';
import type { NameStep, PathSyntax } from '../syntax/expression.js';

type DataPath = PathSyntax & { readonly steps: readonly NameStep[] };

/** A data aggregation path: properties and type casts, with no keys, functions or annotations. */
export function parseDataPath(scanner: Scanner): DataPath {
  const { position } = scanner;
  return { kind: 'path', steps: parseSteps(scanner, parseDataStep), position };
}

/** groupingProperty / recHierPropertyPath, neither of which ends in a type cast. */
export function parsePropertyPath(scanner: Scanner): PathSyntax {
  const path = parseDataPath(scanner);
  const steps: readonly NameStep[] = path.steps;
  if (isQualified(steps.at(-1)?.name ?? '')) throw scanner.expected("'/' and a property after the type");
  return path;
}

function parseDataStep(scanner: Scanner): NameStep {
  const { position } = scanner;
  return { kind: 'name', name: parseName(scanner, 'a property'), position };
}
