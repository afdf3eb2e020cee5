/** An answer's data, without annotations, and with numbers and timestamps in one form. */
export function dataOf(text) {
  if (text.startsWith('<')) return text;
  const { '@odata.count': count, ...rest } = JSON.parse(text);
  return plain(count === undefined ? rest : { count, ...rest });
}

function plain(value) {
  if (Array.isArray(value)) return value.map(plain);
  if (typeof value === 'object' && value !== null) {
    const members = Object.entries(value).filter(([name]) => !name.includes('@'));
    return Object.fromEntries(members.map(([name, member]) => [name, plain(member)]));
  }
  if (typeof value !== 'string') return value;
  if (/^\d{4}-\d\d-\d\dT/.test(value)) return new Date(value);
  // TypeORM gives PostgreSQL's decimals as text.
  return /^\d+\.\d+$/.test(value) ? Number(value) : value;
}
