export { typeormConvention } from './model/typeorm-convention.js';
export { typeormData } from './typeorm-data.js';
export { typeormSource } from './typeorm-source.js';
