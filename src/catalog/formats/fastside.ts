import { type Format, field, list, named } from './format.js';

/** Our names for Fastside's tags. Its other tags only repeat what the address says, such as `https`. */
export const FASTSIDE_TAGS: ReadonlyMap<unknown, string> = new Map([
  ['cloudflare', 'cloudflare'],
  // Fastside gives this tag to a bot wall that challenges only browsers, which our probes cannot see.
  ['antibot', 'walled'],
  // `sync` writes our own name for the tag when it updates a file in Fastside's format.
  ['walled', 'walled'],
]);

export const fastsideTraits = (tags: unknown[]): { tags: string[]; network?: 'yggdrasil' } => ({
  tags: tags.flatMap((tag) => FASTSIDE_TAGS.get(tag) ?? []),
  ...(tags.includes('ygg') && { network: 'yggdrasil' }),
});

const namesOf = (service: unknown): unknown[] => [field(service, 'type'), ...list(field(service, 'aliases'))];

/** Reads Fastside's services file: services.json in github.com/cofob/fastside. */
export const fastside: Format = {
  read: ({ json }, names) => ({
    rows: named(names, list(field(json, 'services')), namesOf)
      .flatMap((service) => list(field(service, 'instances')))
      .map((instance) => ({
        url: field(instance, 'url'),
        ...fastsideTraits(list(field(instance, 'tags'))),
      })),
  }),
};
