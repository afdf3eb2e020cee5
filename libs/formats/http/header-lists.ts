import type { IncomingHttpHeaders } from 'node:http';

export function headerOf(headers: IncomingHttpHeaders, name: string): string | undefined {
  const value = headers[name];
  return Array.isArray(value) ? value.join(',') : value;
}

/** Splits a header at each separator that is not inside a quoted string. */
export function splitList(text: string, separator: ',' | ';'): string[] {
  const parts: string[] = [];
  let [start, quoted] = [0, false];
  for (let i = 0; i <= text.length; i++) {
    if (quoted && text[i] === '\\' && i + 1 < text.length) i++;
    else if (text[i] === '"') quoted = !quoted;
    else if (i === text.length || (!quoted && text[i] === separator)) {
      parts.push(text.slice(start, i).trim());
      start = i + 1;
    }
  }
  return parts.filter((part) => part !== '');
}

/** `name=value` with the name as it was spelt, and the value without its quotes. */
export function splitPair(text: string): [name: string, value: string] {
  const at = text.includes('=') ? text.indexOf('=') : text.length;
  const value = text.slice(at + 1).trim();
  return [
    text.slice(0, at).trim(),
    /^".*"$/.test(value) ? value.slice(1, -1).replace(/\\(.)/g, '$1') : value,
  ];
}
