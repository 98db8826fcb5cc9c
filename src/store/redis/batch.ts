/**
 * Gathers the calls made in one turn of the event loop into one call of `send`, which must not reject and answers
 * in order. Under load this makes one round trip serve many visitors.
 */
export function batched<Item, Answer>(send: (items: Item[]) => Promise<Answer[]>): (item: Item) => Promise<Answer> {
  let waiting: { item: Item; resolve: (answer: Answer) => void }[] = [];

  async function flush(): Promise<void> {
    const batch = waiting;
    waiting = [];
    const answers = await send(batch.map(({ item }) => item));
    for (const [position, answer] of answers.entries()) batch[position]?.resolve(answer);
  }

  return (item) =>
    new Promise((resolve) => {
      if (waiting.push({ item, resolve }) === 1) setImmediate(flush);
    });
}
