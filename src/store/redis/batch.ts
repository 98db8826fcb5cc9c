import { perTurn } from '../../common/per-turn.js';

/** Turns the calls of one turn of the event loop into a single `send`, which must answer in order and never reject. */
export function batched<Item, Answer>(send: (items: Item[]) => Promise<Answer[]>): (item: Item) => Promise<Answer> {
  const enqueue = perTurn<{ item: Item; resolve: (answer: Answer) => void }>(async (batch) => {
    const answers = await send(batch.map(({ item }) => item));
    for (const [position, answer] of answers.entries()) batch[position]?.resolve(answer);
  });
  return (item) => new Promise((resolve) => enqueue({ item, resolve }));
}
