import { kindOn } from '../links/page-kind.js';
import type { Kind } from '../site-kit/kinds.js';
import type { Route } from './lookup.js';

/** The kind of page that a route leads to, if it is a known one. */
export const kindOfRoute = ({ pool, path }: Route): Kind | undefined => kindOn(pool.service.frontend?.name ?? '', path);
