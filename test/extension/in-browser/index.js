// The tests that run in both browsers. Each browser has a single test file, so that it is started only once.

import { asleepTests } from './asleep.js';
import { controlsTests } from './controls.js';
import { firstRunTests } from './first-run.js';
import { permissionsTests } from './permissions.js';
import { pickingTests } from './picking.js';
import { redirectingTests } from './redirecting.js';
import { updatingTests } from './updating.js';

export function browserTests(browserName) {
  // These go first, because after many installs Firefox often opens the popup's panel with no page in it.
  controlsTests(browserName);
  redirectingTests(browserName);
  asleepTests(browserName);
  pickingTests(browserName);
  permissionsTests(browserName);
  firstRunTests(browserName);
  updatingTests(browserName);
}
