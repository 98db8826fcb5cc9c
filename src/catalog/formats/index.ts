import { fastside } from './fastside.js';
import type { Format } from './format.js';
import { invidious } from './invidious.js';
import { nitter } from './nitter.js';
import { farside, libredirect, plainList } from './plain-lists.js';
import { redlib } from './redlib.js';
import { searxng } from './searxng.js';

const formats = { invidious, nitter, searxng, redlib, libredirect, farside, fastside, list: plainList };

export type FormatName = keyof typeof formats;
export const FORMATS: Readonly<Record<FormatName, Format>> = formats;
