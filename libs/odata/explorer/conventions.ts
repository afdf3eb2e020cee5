import { isScalarType } from '../../edm/index.js';
import type { Segment } from '../../query/index.js';

const KEY = '({key})';
const NAME = /^(get|post|put|patch|delete)(.*?)$/;
const VERSION_SUFFIX = /V\d+(?:_\d+)*$/;

const capitalised = (name: string): string => name.charAt(0).toUpperCase() + name.slice(1);

/**
 * The template, relative to the controller's prefix, that a handler's name stands for. `end` is that prefix's last
 * segment. Undefined if the name fits no convention.
 */
export function conventionalTemplate(
  methodName: string,
  end: Segment,
  takesKey: boolean,
): string | undefined {
  return (
    templateFor(methodName, end, takesKey) ??
    templateFor(methodName.replace(VERSION_SUFFIX, ''), end, takesKey)
  );
}

function templateFor(methodName: string, { target }: Segment, takesKey: boolean): string | undefined {
  const [, verb, subject] = NAME.exec(methodName) ?? [];
  const { type, isCollection, via, set } = target;
  if (verb === undefined || subject === undefined || isScalarType(type)) return undefined;
  const entity = isCollection ? KEY : '';
  const namesSet = subject === capitalised(via?.field ?? set?.name ?? '');
  const namesType = subject === capitalised(type.name);

  if (subject === '' || namesSet || namesType) {
    const isForEntity = namesSet === namesType ? takesKey : namesType;
    if (verb === 'post') return '';
    return verb === 'put' || verb === 'delete' || isForEntity ? entity : '';
  }
  const named = verb === 'get' ? subject : /^To(.+)$/.exec(subject)?.[1];
  const property = [...type.properties.values()].find(({ name, field }) =>
    [name, field].map(capitalised).includes(named ?? ''),
  );
  return property && `${entity}/${property.field}`.replace(/^\//, '');
}

export function describeConventions({ target: { type, set } }: Segment): string {
  const names = [
    'get',
    `get${capitalised(set?.name ?? '')}`,
    ...(type.kind === 'primitive' ? [] : [`get${capitalised(type.name)}`]),
  ];
  return `${[...new Set(names)].join(', ')}, get{Property}, post, put, patch or delete`;
}
