import { perTurn } from '../../common/per-turn.js';

/** Makes one round trip serve all the visitors of a turn. `send` must not reject, and answers in order. */
export function batched<Item, Answer>(send: (items: Item[]) => Promise<Answer[]>): (item: Item) => Promise<Answer> {
  const enqueue = perTurn<{ item: Item; resolve: (answer: Answer) => void }>(async (batch) => {
    const answers = await send(batch.map(({ item }) => item));
    for (const [position, answer] of answers.entries()) batch[position]?.resolve(answer);
  });
  return (item) => new Promise((resolve) => enqueue({ item, resolve }));
}
