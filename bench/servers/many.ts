export const SET_NAMES = Array.from({ length: Number(process.env.SETS) }, (_, i) => `Things${i}x`);
export const VERSIONS = Array.from({ length: 10 }, (_, i) => `${i + 1}.0`);
export const ROW = { id: 1, name: 'Tea', price: 3.5, inStock: true, note: 'Green' };

export function named<T extends object>(name: string, type: T): T {
  return Object.defineProperty(type, 'name', { value: name });
}
