import { frontends } from '../links/sites.js';
import { API, EMBEDS, FEEDS, type Kind, kindAt } from '../site-kit/kinds.js';
import type { Route } from './lookup.js';

const COMMON = [API, FEEDS, EMBEDS];

/** Those for programs go first, since the feed or embed of a post is asked for by a program. */
const programsFirst = (own: Kind[]): Kind[] => [
  ...own.filter(({ name }) => name === 'media'),
  ...COMMON,
  ...own.filter(({ forPrograms }) => !forPrograms),
];

const KINDS = new Map(frontends.map(({ name, check }) => [name, programsFirst(check.kinds)]));

/** The kind of page that a route leads to, if it is a known one. */
export const kindOf = ({ pool, path }: Route): Kind | undefined =>
  kindAt(KINDS.get(pool.service.software?.frontend.name ?? '') ?? COMMON, path);
