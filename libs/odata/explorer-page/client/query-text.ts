/** A query as it is typed: a path, and options that are not escaped. */
export interface Parts {
  readonly path: string;
  readonly options: readonly { readonly text: string; readonly start: number }[];
}

/** An `&` or `?` inside a string is part of that string. */
export function partsOf(query: string): Parts {
  const [path = ''] = /^(?:[^'?]|'[^']*'?)*/.exec(query) ?? [];
  const options = query.slice(path.length + 1).matchAll(/(?:[^'&]|'[^']*'?)+/g);
  return {
    path,
    options: Array.from(options, (match) => ({ text: match[0], start: path.length + 1 + match.index })),
  };
}

export function encoded({ path, options }: Parts, more: string): string {
  const escape = (text: string): string => text.replace(/%(?![\da-f]{2})|[#+&?\\\s]/gi, encodeURIComponent);
  const query = [...options.map(({ text }) => escape(text)), more].filter(Boolean).join('&');
  return escape(path) + (query && `?${query}`);
}

const bare = (name: string): string => name.trim().toLowerCase().replace(/^\$/, '');

/** Where in the query an error's message points. */
export function positionOf(message: string, query: string): number | undefined {
  const [, position, source = ''] = /at position (\d+) of (the path|[$@][\p{L}\d_]+)/u.exec(message) ?? [];
  if (position === undefined) return undefined;
  if (source === 'the path') return Number(position);
  const option = partsOf(query).options.find(
    ({ text }) => bare(text.split('=', 1)[0] ?? '') === bare(source),
  );
  return option && option.start + option.text.indexOf('=') + 1 + Number(position);
}

export function itemsOf(query: string, option: string): string[] {
  const found = partsOf(query).options.find(({ text }) => text.startsWith(`${option}=`));
  // A comma inside brackets belongs to a nested option.
  return found?.text.slice(option.length + 1).match(/(?:[^,(]|\(.*\))+/g) ?? [];
}

/** Adds a name to the list of an option, or takes it out. */
export function toggled(query: string, option: string, name: string): string {
  const { path, options } = partsOf(query);
  const items = itemsOf(query, option);
  const list = items.includes(name) ? items.filter((item) => item !== name) : [...items, name];
  const others = options
    .map(({ text }) => text)
    .filter((text) => !text.startsWith(`${option}=`) && !text.startsWith('$skiptoken='));
  const all = [...others, ...(list.length > 0 ? [`${option}=${list.join()}`] : [])];
  return all.length > 0 ? `${path}?${all.join('&')}` : path;
}
