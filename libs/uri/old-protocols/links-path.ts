import type { SegmentSyntax } from '../syntax/resource-path.js';

/** Reads `Orders(1)/$links/Lines(2)` of OData 2 and 3 as `Orders(1)/Lines(2)/$ref`. */
export function withLinksAsReferences(segments: readonly SegmentSyntax[]): readonly SegmentSyntax[] {
  const at = segments.findIndex(({ text }) => text === '$links');
  const [links, after] = [segments[at], segments.slice(at + 1)];
  if (!links || at === 0 || after.length === 0) return segments;
  const { position } = links;
  const reference: SegmentSyntax = {
    text: '$ref',
    position,
    steps: [{ kind: 'name', name: '$ref', position }],
  };
  return [...segments.slice(0, at), ...after, ...(after.at(-1)?.text === '$count' ? [] : [reference])];
}
