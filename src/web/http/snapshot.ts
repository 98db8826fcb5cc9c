import type { Gateway } from '../gateway.js';
import type { Body } from './respond.js';

/** After drawing a view we wait this many times as long, so that a round's many changes cannot keep us redrawing. */
const REST_PER_DRAW = 20;

interface Cached {
  body: Promise<Body>;
  revision: number;
  round: unknown;
  list: unknown;
  restUntil: number;
}

/** Caches a view of the pools, such as the home page, until they change. */
export function snapshot({ pools, lastRound }: Gateway, draw: () => Body | Promise<Body>): () => Promise<Body> {
  let cached: Cached | undefined;

  function redraw(): Cached {
    const began = performance.now();
    const body = Promise.resolve(draw()).then((drawn) => {
      next.restUntil = began + (performance.now() - began) * REST_PER_DRAW;
      return drawn.prepared();
    });
    const next = {
      body,
      revision: pools.revision,
      round: lastRound(),
      list: pools.all,
      restUntil: Number.POSITIVE_INFINITY,
    };
    return next;
  }

  function isCurrent({ round, list, revision, restUntil }: Cached): boolean {
    // A finished round or a new list is shown at once, without waiting.
    if (round !== lastRound() || list !== pools.all) return false;
    return revision === pools.revision || performance.now() < restUntil;
  }

  return () => {
    if (!cached || !isCurrent(cached)) cached = redraw();
    return cached.body;
  };
}
