export { ODataError, type ODataErrorCode, type Place } from './odata-error.js';
export { didYouMean, quote } from './spelling.js';
