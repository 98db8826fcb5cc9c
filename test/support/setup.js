import fc from 'fast-check';
import { afterAll, afterEach } from 'vitest';
import { endFile, endTest } from './cleanup.js';
import './offline.js';
import { runs } from './fast.js';

fc.configureGlobal({ seed: 4001, numRuns: runs(500) });
afterEach(endTest);
afterAll(endFile);
