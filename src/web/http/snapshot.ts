import type { Gateway } from '../gateway.js';
import type { Body } from './respond.js';

/** While verdicts stream in, redrawing one view takes at most a twentieth of the process's time. */
const REST_PER_DRAW = 20;

interface Kept {
  body: Promise<Body>;
  revision: number;
  round: unknown;
  list: unknown;
  restUntil: number;
}

/** Keeps a view of the pools until they change. */
export function snapshot({ pools, lastRound }: Gateway, draw: () => Body | Promise<Body>): () => Promise<Body> {
  let kept: Kept | undefined;

  function redraw(): Kept {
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

  function isCurrent({ round, list, revision, restUntil }: Kept): boolean {
    // A finished round or a new list shows at once.
    if (round !== lastRound() || list !== pools.all) return false;
    return revision === pools.revision || performance.now() < restUntil;
  }

  return () => {
    if (!kept || !isCurrent(kept)) kept = redraw();
    return kept.body;
  };
}
