/** Gathers the items of one turn of the event loop, and hands them over together when the turn ends. */
export function perTurn<Item>(handle: (items: Item[]) => unknown): (item: Item) => void {
  const waiting: Item[] = [];
  const flush = () => handle(waiting.splice(0));
  return (item) => {
    if (waiting.push(item) === 1) setImmediate(flush);
  };
}
