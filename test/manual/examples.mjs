// Finds the TypeScript examples of a page, and makes a source file of each.
import { basename } from 'node:path';

const BLOCK = /^(?:<!-- example: (.+) -->\n\n)?( *)```(?:ts|typescript)\b.*\n([^]*?)^\2```$/gm;

/** What goes around a fragment, by the words of the comment before it: `<!-- example: handlers -->`. */
const WRAPPERS = {
  handlers: ['class Example extends ExampleController {', '}'],
  'handler decorators': ['class Example {', 'get() {} }'],
};

/** Each example's `text` has its lines where the page has them, so that a position needs no mapping. */
export function examplesOf(page, markdown) {
  return [...markdown.matchAll(BLOCK)].map(({ 0: block, 1: marker, 3: code, index }) => {
    const fence = markdown.slice(0, index + block.indexOf('```')).split('\n').length;
    if (marker && !Object.hasOwn(WRAPPERS, marker))
      throw new Error(`${page}:${fence}: '${marker}' is none of: ${Object.keys(WRAPPERS).join(', ')}.`);
    const [before, after] = WRAPPERS[marker] ?? ['', ''];
    // An example that starts with `// model.ts` can be imported by the others of its page.
    const name = /^\/\/ (\S+\.ts)\n/.exec(code)?.[1] ?? `line-${fence}.ts`;
    return {
      page,
      file: `${basename(page, '.md')}/${name}`,
      text: `${'\n'.repeat(fence - 1)}${before}\n${code}${after}`,
    };
  });
}
