export type { DataContext } from '../bridges/index.js';
export { typeormData, type TypeormDataOptions } from '../bridges/typeorm/index.js';
