// Which of a link's query parameters reach the frontend, and under what names.

import { decodeOnce, type Query } from './query.js';

/** A parameter that the frontend knows by another name, or whose values it spells differently. */
export interface Renamed {
  from: string;
  to: string;
  /** The frontend's value for each of the site's. The parameter is dropped if this gives undefined. */
  values?: Readonly<Record<string, string>> | ((value: string) => string | undefined);
}

export type Parameter = string | Renamed;
export type Keep = readonly Parameter[] | 'all';

export const renamed = (from: string, to: string, values?: Renamed['values']): Renamed => ({ from, to, values });

const sourceOf = (parameter: Parameter): string => (typeof parameter === 'string' ? parameter : parameter.from);

function convert({ values }: Renamed, value: string): string | undefined {
  if (!values) return value;
  const plain = decodeOnce(value);
  if (typeof values === 'function') return values(plain);
  return Object.hasOwn(values, plain) ? values[plain] : undefined;
}

/** Returns a function that writes the kept parameters of a query, in the order that the link had them. */
export function compileKeep(keep: readonly Parameter[]): (query: Query) => string {
  const bySource = new Map(keep.map((parameter) => [sourceOf(parameter), parameter]));
  function written(parameter: Parameter, value: string, query: Query): string | undefined {
    if (typeof parameter === 'string') return `${parameter}=${value}`;
    const { from, to } = parameter;
    // If a link has the parameter under both names, the one that the frontend knows wins.
    if (to !== from && query.has(to) && bySource.has(to)) return undefined;
    const converted = convert(parameter, value);
    return converted === undefined ? undefined : `${to}=${converted}`;
  }
  return (query) => {
    let kept = '';
    for (const [name, value] of query) {
      const parameter = bySource.get(name);
      const pair = parameter && written(parameter, value, query);
      if (pair) kept = kept ? `${kept}&${pair}` : pair;
    }
    return kept;
  };
}

/** Translates a frontend's parameter back to the original site's spelling. `known` is every parameter that is kept. */
export function reverse(known: readonly Parameter[], [name, value]: [string, string]): [string, string] {
  if (known.includes(name)) return [name, value];
  for (const parameter of known) {
    if (typeof parameter === 'string' || parameter.to !== name || typeof parameter.values === 'function') continue;
    const original = parameter.values
      ? Object.entries(parameter.values).findLast(([, to]) => to === value)?.[0]
      : value;
    if (original !== undefined) return [parameter.from, original];
  }
  return [name, value];
}
