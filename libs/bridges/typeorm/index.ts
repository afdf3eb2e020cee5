export { typeormConvention } from './model/typeorm-convention.js';
export { typeormData, type TypeormDataOptions } from './typeorm-data.js';
export { typeormSource } from './typeorm-source.js';
