export type Child = Node | string | false | null | undefined | readonly Child[];

type Properties<Tag extends keyof HTMLElementTagNameMap> = Partial<
  Omit<HTMLElementTagNameMap[Tag], 'innerHTML' | 'outerHTML'>
>;

/** The only way in which the page makes elements. A string always becomes text. */
export function h<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Properties<Tag>,
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  return fill(Object.assign(document.createElement(tag), properties), ...children);
}

export function fill<Target extends Element>(element: Target, ...children: Child[]): Target {
  const nodes = (child: Child): (Node | string)[] =>
    !child ? [] : typeof child === 'string' || child instanceof Node ? [child] : child.flatMap(nodes);
  element.replaceChildren(...nodes(children));
  return element;
}

export function button(
  label: Child,
  onclick: () => void,
  properties: Properties<'button'> = {},
): HTMLButtonElement {
  return h('button', { type: 'button', onclick, ...properties }, label);
}

/** One of a row of buttons, of which one is chosen. */
export function choice(label: Child, isChosen: boolean, onclick: () => void, title = ''): HTMLButtonElement {
  return button(label, onclick, { ariaPressed: String(isChosen), title });
}

export function select(
  label: string,
  values: readonly string[],
  chosen: string,
  choose: (value: string) => void,
): HTMLSelectElement {
  const options = values.map((value) => h('option', { value, selected: value === chosen }, value || '/'));
  const element = h('select', { ariaLabel: label, onchange: () => choose(element.value) }, options);
  return element;
}

export function table(titles: readonly string[], rows: readonly Child[]): HTMLTableElement {
  return h(
    'table',
    {},
    h(
      'thead',
      {},
      h(
        'tr',
        {},
        titles.map((title) => h('th', { scope: 'col' }, title)),
      ),
    ),
    h('tbody', {}, rows),
  );
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
}
