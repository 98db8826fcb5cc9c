import { words } from './pattern.js';

/**
 * Words that every site has pages and search results for. There are enough to outlast an hour's cache when used in
 * turn.
 */
export const TOPICS: readonly string[] =
  words(`otter moon coffee bicycle piano forest lighthouse autumn bread mountain garden
  owl river chess violin desert`);

export const ARTICLE_TITLES: readonly string[] = TOPICS.map((topic) => topic.charAt(0).toUpperCase() + topic.slice(1));
