import fc from 'fast-check';
import { frontends, sites } from '../../src/links/sites.js';

export const EXAMPLE_LINKS = sites.flatMap(({ examples }) => Object.keys(examples));
export const FRONTEND_NAMES = frontends.map(({ name }) => name);

const PIECES =
  String.raw`/ // \ .. . ? # & = @ : % %2F %5C %2e%2e %00 %0d%0a %zz %25 %E0%A4 + ' " <b>x $& $1 evil.test //evil.test
  https:// https:/ https%3A%2F%2F _ ~v1 ~v1~tor @cached go?url= __proto__ constructor é \u202e api/v1/resolve?url= ?filter=`.split(
    /\s+/,
  );

const piece = fc.oneof(
  { weight: 6, arbitrary: fc.constantFrom(...PIECES) },
  { weight: 2, arbitrary: fc.constantFrom(...FRONTEND_NAMES.map((name) => `${name}/`)) },
  { weight: 1, arbitrary: fc.string({ maxLength: 6 }) },
);
const pieces = fc.array(piece, { maxLength: 6 }).map((parts) => parts.join(''));

/** An example link with some awkward text spliced into it. */
const bentLink = fc
  .tuple(fc.constantFrom(...EXAMPLE_LINKS), fc.nat(), pieces)
  .map(
    ([link, cut, extra]) =>
      link.slice(0, link.length - (cut % link.length)) + extra + link.slice(link.length - (cut % link.length)),
  );

export const hostileText = fc.oneof(
  pieces,
  bentLink,
  fc.tuple(pieces, bentLink).map((parts) => parts.join('')),
);
