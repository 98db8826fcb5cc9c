/** Returns a function that collects items. `handle` gets all those of one turn of the event loop when it ends. */
export function perTurn<Item>(handle: (items: Item[]) => unknown): (item: Item) => void {
  const waiting: Item[] = [];
  const flush = () => handle(waiting.splice(0));
  return (item) => {
    if (waiting.push(item) === 1) setImmediate(flush);
  };
}
