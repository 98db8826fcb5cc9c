// Chromium refuses an expression that compiles to more than 2 KB ("Rule limits" in its declarativeNetRequest
// reference). That is about 115 instructions of RE2, its regular expression engine.
const BUDGET = 104;
const TOKEN = /(\[(?:\\.|[^\]\\])*\]|\\.|\(\?:|.)(?:\{(?:\d+,)?(\d+)\})?/g;
const BYTES = Array.from({ length: 256 }, (_, code) => String.fromCharCode(code));

const classSizes = new Map<string, number>();

/** A character class takes one instruction for each range of bytes, and one more between every two ranges. */
function classSize(source: string): number {
  const known = classSizes.get(source);
  if (known) return known;
  const expression = new RegExp(source);
  const fits = BYTES.map((byte) => expression.test(byte));
  // Rules ignore case, so capitals need no range of their own.
  const starts = BYTES.filter((byte, code) => fits[code] && !fits[code - 1] && byte !== 'A');
  const size = starts.length * 2 - 1;
  classSizes.set(source, size);
  return size;
}

function tokenSize(token: string): number {
  if (token === '(?:' || token === ')') return 0;
  return /^(?:\[|\\[wd]|\.)/.test(token) ? classSize(token) : 1;
}

/** Estimates the compiled size of an expression. test/extension/rules.test.js asks Chromium itself about every rule. */
export function sizeOf(source: string): number {
  let size = 0;
  for (const [, token = '', repeats = '1'] of source.matchAll(TOKEN)) size += tokenSize(token) * Number(repeats);
  return size;
}

/** Cuts an expression into its outermost pieces, each with its quantifier. */
function atomsOf(source: string): string[] {
  const atoms: string[] = [];
  let depth = 0;
  for (const [token] of source.matchAll(TOKEN)) {
    atoms.push(depth > 0 || /^[?*+]/.test(token) ? atoms.pop() + token : token);
    if (token === '(?:') depth++;
    if (token === ')') depth--;
  }
  return atoms;
}

/** An expression for any of `choices`, in which their common beginnings are written only once. */
function factored(choices: string[][]): string {
  const branches = [...new Set(choices.map(([first]) => first))].map((first) => {
    const rests = choices.filter((choice) => choice[0] === first).map((choice) => choice.slice(1));
    return first === undefined ? '' : first + factored(rests);
  });
  return branches.length === 1 ? branches.join('') : `(?:${branches.join('|')})`;
}

export const compactAlternation = (choices: string[]): string => factored(choices.map(atomsOf));

/** Packs `choices` into as few expressions as the size limit allows. Each is `start`, some choices, and `end`. */
export function packed(start: string, choices: string[], end: string): string[] {
  const room = BUDGET - sizeOf(start + end);
  const packs: string[][][] = [];
  for (const choice of choices.toSorted().map(atomsOf)) {
    // The choices are sorted, so the latest pack is the likeliest to share a beginning with this one.
    const pack = packs.findLast((candidate) => sizeOf(factored([...candidate, choice])) <= room);
    if (pack) pack.push(choice);
    else packs.push([choice]);
  }
  return packs.map((pack) => start + factored(pack) + end);
}
