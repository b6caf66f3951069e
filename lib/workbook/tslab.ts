import { createRequire } from 'node:module';

/** Loads modules as tslab itself would, wherever npm has put it. */
export const requireAsTslab: NodeJS.Require = createRequire(createRequire(import.meta.url).resolve('tslab'));

/** The TypeScript compiler that checks cells. */
export const CELL_COMPILER = '@tslab/typescript-for-tslab';
