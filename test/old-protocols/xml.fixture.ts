import { parseXml, XmlElement } from '@rgrove/parse-xml';

/** The root of a document, which must be well-formed. */
export const rootOf = ({ text }: { text: string }): XmlElement => parseXml(text).root!;

/** The elements at a path of names, below `from`. */
export function all(from: XmlElement, path = '*'): XmlElement[] {
  return path
    .split('/')
    .reduce(
      (found, step) =>
        found
          .flatMap(({ children }) => children.filter((child) => child instanceof XmlElement))
          .filter(({ name }) => step === '*' || name === step),
      [from],
    );
}

export const one = (from: XmlElement, path: string): XmlElement => all(from, path)[0]!;
export const textsAt = (from: XmlElement, path: string) => all(from, path).map(({ text }) => text);
export const attributesAt = (from: XmlElement, path: string) =>
  all(from, path).map(({ attributes }) => ({ ...attributes }));
