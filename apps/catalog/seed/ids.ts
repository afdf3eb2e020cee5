/** Fixed GUIDs that ascend with `row`, so that the order by key is that of the seed. */
export function idOf(table: number, row: number): string {
  return `3f7c9a${table}${row}-5b1e-4c6d-9e42-8a0d7b61c5f${row}`;
}
