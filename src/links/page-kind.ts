import { API, EMBEDS, FEEDS, type Kind, kindAt } from '../site-kit/kinds.js';
import { frontends } from './sites.js';

const COMMON = [API, FEEDS, EMBEDS];

/** Puts kinds for programs first, because a post's feed or embed also matches the paths of posts. */
const programsFirst = (own: Kind[]): Kind[] => [
  ...own.filter(({ name }) => name === 'media'),
  ...COMMON,
  ...own.filter(({ forPrograms }) => !forPrograms),
];

const KINDS = new Map(frontends.map(({ name, check }) => [name, programsFirst(check.kinds)]));

/** The kind of page that a frontend has at `path`, if it is a known one. */
export const kindOn = (frontend: string, path: string): Kind | undefined => kindAt(KINDS.get(frontend) ?? COMMON, path);
