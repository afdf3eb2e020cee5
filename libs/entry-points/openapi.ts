export * from '../openapi/index.js';
export type { Announcement, Standing } from '../versioning/index.js';
export type { ListedOption, QueryLimits } from '../odata/index.js';
