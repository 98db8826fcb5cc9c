// Groups the work of one turn of the event loop, so that many requests share the cost of it.

/** Returns a function that collects items. `handle` gets all those of one turn of the event loop when it ends. */
export function perTurn<Item>(handle: (items: Item[]) => unknown): (item: Item) => void {
  const waiting: Item[] = [];
  const flush = () => handle(waiting.splice(0));
  return (item) => {
    if (waiting.push(item) === 1) setImmediate(flush);
  };
}

/** Turns the calls of one turn of the event loop into a single `send`, which must answer in order and never reject. */
export function batched<Item, Answer>(send: (items: Item[]) => Promise<Answer[]>): (item: Item) => Promise<Answer> {
  const enqueue = perTurn<{ item: Item; resolve: (answer: Answer) => void }>(async (batch) => {
    const answers = await send(batch.map(({ item }) => item));
    for (const [position, answer] of answers.entries()) batch[position]?.resolve(answer);
  });
  return (item) => new Promise((resolve) => enqueue({ item, resolve }));
}
