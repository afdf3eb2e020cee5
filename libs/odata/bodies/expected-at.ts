import { isScalarType, ODataError, quote } from '../../edm/index.js';
import type { ExpectedBody } from '../../formats/index.js';
import type { Segment } from '../../query/index.js';

/** What the body of a request must be. Undefined where none is read, whatever the client sends. */
export function expectedAt(method: string, path: readonly Segment[]): ExpectedBody | undefined {
  const last = path.at(-1);
  if (!last || !['POST', 'PUT', 'PATCH'].includes(method)) return undefined;
  if (last.kind === 'operation') {
    const { name, parameters } = last.operation;
    return { kind: 'parameters', name, parameters };
  }
  if (last.kind === 'stream') return { kind: 'media', stream: last.stream, isNew: false };
  const dynamic = path.find((segment) => segment.kind === 'dynamic');
  if (dynamic) {
    const message = `The dynamic property ${quote(dynamic.name)} cannot be written alone. PATCH what holds it.`;
    throw new ODataError('NotImplemented', message);
  }

  const { type, set, via, isCollection } = (
    last.kind === '$value' || last.kind === '$ref' ? (path.at(-2) ?? last) : last
  ).target;
  const isWhole = isCollection && method !== 'POST';
  if (type.kind === 'entity') {
    if (last.kind === '$ref') return { kind: 'references', type, set, isCollection: isWhole };
    if (isWhole && method === 'PATCH') return { kind: 'delta', type, set };
    if (isWhole)
      throw new ODataError(
        'MethodNotAllowed',
        'A collection of entities takes no PUT. PATCH it with a delta payload.',
      );
    if (type.media && method === 'POST') return { kind: 'media', stream: type.media, isNew: true };
    return { kind: 'structured', type, set, nullable: false };
  }
  if (via?.kind !== 'structural') return undefined;
  const { name, nullable } = via;
  if (type.kind === 'complex' && !isWhole)
    return { kind: 'structured', type, set, name, nullable: nullable && method === 'PUT' };
  if (last.kind === '$value' && isScalarType(type)) return { kind: 'raw', name, use: { ...via, type } };
  return { kind: 'value', name, use: { ...via, type, isCollection: isWhole } };
}
