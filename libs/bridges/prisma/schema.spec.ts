import { parseSchema } from './schema.js';

describe("a relation's name in a Prisma schema", () => {
  it.each([
    ['"Mine", fields: [a], references: [id]', 'Mine'],
    ['fields: [a], references: [id], name: "Mine"', 'Mine'],
    ['fields: [a], references: [id], map: "a (key)", name: "Mine"', 'Mine'],
    ['fields: [a], references: [id], map: "a_key"', undefined],
  ])('is read from %s', (args, name) => {
    const { fields } = parseSchema(`model Pet {\n  owner Owner @relation(${args})\n}`).get('Pet')!;
    expect([...fields.values()].map(({ relationName }) => relationName)).toEqual([name]);
  });
});
