import type { Annotations, AnnotationValue } from '../model/annotations.js';
import { stated } from './annotations.js';
import { element, type XmlElement } from './xml.js';

export function annotationElements(annotations: Annotations | undefined): XmlElement[] {
  return stated(annotations).map(([key, value]) => annotationElement(key, value));
}

function annotationElement(key: string, value: AnnotationValue): XmlElement {
  const [Term, Qualifier] = key.split('#');
  return holder('Annotation', { Term, Qualifier }, value);
}

function holder(name: string, attributes: XmlElement['attributes'], value: AnnotationValue): XmlElement {
  const inner = expression(value);
  // Many clients read only the attribute notation of a constant or a path.
  return typeof inner.content === 'string'
    ? element(name, { ...attributes, [inner.name]: inner.content })
    : element(name, attributes, [inner]);
}

function expression(value: AnnotationValue): XmlElement {
  if (value === null) return element('Null');
  if (typeof value === 'boolean') return element('Bool', {}, String(value));
  if (typeof value === 'number') return element('Int', {}, String(value));
  if (typeof value === 'string') return element('String', {}, value);
  switch (value.kind) {
    case 'Collection':
      return element('Collection', {}, value.items.map(expression));
    case 'Operator':
      return element(value.name, {}, value.operands.map(expression));
    case 'Record':
      return element('Record', { Type: value.type }, stated(value.members).map(memberElement));
    default:
      return element(value.kind, {}, value.text);
  }
}

function memberElement([key, value]: [string, AnnotationValue]): XmlElement {
  return key.startsWith('@')
    ? annotationElement(key.slice(1), value)
    : holder('PropertyValue', { Property: key }, value);
}
