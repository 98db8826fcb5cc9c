import fc from 'fast-check';
import './offline.js';

fc.configureGlobal({ seed: 4001, numRuns: 500 });
