import { browserTests } from './in-browser/index.js';

browserTests('Firefox');
