export type { Origin } from './origin.js';
