import { farside } from './farside.js';
import { fastside } from './fastside.js';
import type { Format } from './format.js';
import { invidious } from './invidious.js';
import { libredirect } from './libredirect.js';
import { nitter } from './nitter.js';
import { plainList } from './plain-list.js';
import { redlib } from './redlib.js';
import { searxng } from './searxng.js';

const formats = { invidious, nitter, searxng, redlib, libredirect, farside, fastside, list: plainList };

export type FormatName = keyof typeof formats;
export const FORMATS: Readonly<Record<FormatName, Format>> = formats;
