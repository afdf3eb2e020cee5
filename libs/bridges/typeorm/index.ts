export { typeormConvention } from './model/typeorm-convention.js';
export { prepareStatements } from './query/prepared-statements.js';
export { typeormData } from './typeorm-data.js';
export { typeormSource } from './typeorm-source.js';
