/** Loaded on first use: most checks end before any challenger starts. */
export { circuitForm } from './circuit-encoder';
export { EncodingEngine } from './engine';
export { linearForm } from './linear-encoder';
export { survey } from './survey';
