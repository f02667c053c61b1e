import fc from 'fast-check';

// The same cases in every run, unless others are asked for.
fc.configureGlobal({ seed: Number(process.env.SEED ?? 1) });
