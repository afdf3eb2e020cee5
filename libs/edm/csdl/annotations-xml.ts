import type { Annotations, AnnotationValue } from './annotations.js';
import { element, type XmlElement } from './xml.js';

export function annotationElements(annotations: Annotations): XmlElement[] {
  return holders(annotations, 'Annotation', 'Term');
}

function holders(values: Annotations, name: string, keyAttribute: string): XmlElement[] {
  return Object.entries(values).flatMap(([key, value]) => {
    if (value === undefined) return [];
    const inner = expression(value);
    // Many clients read only the attribute notation of a constant or a path.
    return typeof inner.content === 'string'
      ? element(name, { [keyAttribute]: key, [inner.name]: inner.content })
      : element(name, { [keyAttribute]: key }, [inner]);
  });
}

function expression(value: AnnotationValue): XmlElement {
  if (typeof value === 'boolean') return element('Bool', {}, String(value));
  if (typeof value === 'number') return element('Int', {}, String(value));
  if (typeof value === 'string') return element('String', {}, value);
  switch (value.kind) {
    case 'Collection':
      return element('Collection', {}, value.items.map(expression));
    case 'Record':
      return element('Record', {}, holders(value.members, 'PropertyValue', 'Property'));
    default:
      return element(value.kind, {}, value.text);
  }
}
