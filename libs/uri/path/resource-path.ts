import { ODataError } from '../../edm/index.js';
import { isQualified } from '../scanner/names.js';
import { encodingError, tryDecode } from '../scanner/percent-encoding.js';
import type { Rule } from '../scanner/punctuation.js';
import { Scanner, type ParserSettings } from '../scanner/scanner.js';
import type { StepSyntax } from '../syntax/expression.js';
import type { SegmentSyntax } from '../syntax/resource-path.js';
import { parseSegment, parseTemplateSegment } from './segment.js';
import { splitPath } from './split-path.js';

const SOURCE = 'the path';
const TEMPLATE_SETTINGS: ParserSettings = { maxDepth: 100 };
const CLOSING_SEGMENTS = new Set(['$count', '$ref', '$value', '$query']);
/** How most segments that are not keys start. The others are parsed when their steps are read. */
const LIKELY_WELL_FORMED = /^[$A-Za-z_]\w*(?:\(|$)/;

/** resourcePath. Takes the encoded path after the service root; a faulty segment keeps its error. */
export function parseResourcePath(path: string, settings: ParserSettings): readonly SegmentSyntax[] {
  const segments: SegmentSyntax[] = [];
  let next = 0;
  for (const encoded of splitPath(path)) {
    const position = next;
    const text = tryDecode(encoded);
    next += (text ?? encoded).length + 1;
    if (text === undefined) {
      segments.push(
        deferred({ text: encoded, position, isUndecodable: true }, () =>
          encodingError(encoded, SOURCE, position),
        ),
      );
      continue;
    }
    const index = segments.length;
    const previous = segments.at(-1)?.text;
    const parse = (): SegmentSyntax['steps'] => {
      const scanner = new Scanner({ text, source: SOURCE, offset: position }, settings);
      return keepError(() =>
        parseAt(scanner, index, previous, index === 0 ? parseFirstSegment : parseSegment),
      );
    };
    const isEager = index <= settings.maxDepth && LIKELY_WELL_FORMED.test(text);
    segments.push(isEager ? { text, position, steps: parse() } : deferred({ text, position }, parse));
  }
  return segments;
}

/** A path that is not encoded, and in which `{name}` stands for a value. Throws if a segment is faulty. */
export function parseRouteTemplate(template: string): readonly SegmentSyntax[] {
  let next = 0;
  return splitPath(template).map((text, index, texts) => {
    const position = next;
    next += text.length + 1;
    const scanner = new Scanner({ text, source: 'the route template', offset: position }, TEMPLATE_SETTINGS);
    return { text, position, steps: parseAt(scanner, index, texts[index - 1], parseTemplateSegment) };
  });
}

function parseAt(
  scanner: Scanner,
  index: number,
  previous: string | undefined,
  rule: Rule<StepSyntax[]>,
): StepSyntax[] {
  // URL Conventions, section 4.17: `/$query` can be appended to any resource path.
  const isQuery = scanner.input.text === '$query' && previous !== '$query';
  if (previous !== undefined && CLOSING_SEGMENTS.has(previous) && !isQuery) {
    throw scanner.expected(`the path to end after ${previous}`);
  }
  scanner.depth.link(index);
  return scanner.whole(rule, "'/'");
}

/** The children of the entity container have simple names. */
function parseFirstSegment(scanner: Scanner): StepSyntax[] {
  const steps = parseSegment(scanner);
  const [first] = steps;
  if (first?.kind === 'name' && isQualified(first.name)) {
    throw scanner.expected(
      'an entity set, a singleton or an operation import, with no namespace,',
      first.position,
    );
  }
  return steps;
}

function keepError(parse: () => StepSyntax[]): SegmentSyntax['steps'] {
  try {
    return parse();
  } catch (error) {
    if (error instanceof ODataError) return error;
    throw error;
  }
}

/** Spares `Products/1` the cost of an error that nobody reads. */
function deferred(segment: Omit<SegmentSyntax, 'steps'>, parse: () => SegmentSyntax['steps']): SegmentSyntax {
  let steps: SegmentSyntax['steps'] | undefined;
  return {
    ...segment,
    get steps() {
      return (steps ??= parse());
    },
  };
}
