export { type EntityReference, offerBody } from './body-argument.js';
export { checkAsNew, readBody, readJsonParameter } from './read-body.js';
export { readBytes } from './read-bytes.js';
