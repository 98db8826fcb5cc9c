// Test files share their modules, so a helper cannot register hooks of its own. setup.js runs these lists.

/** Functions to run after the current test, before its servers stop. */
export const afterThisTest = [];
const kept = new Map();

/** Starts something slow, such as a browser, once for a whole file. It needs a `close` method. */
export async function forThisFile(name, start) {
  if (!kept.has(name)) kept.set(name, await start());
  return kept.get(name);
}

export const endTest = () => Promise.all(afterThisTest.splice(0).map((finish) => finish()));

export async function endFile() {
  await Promise.all([...kept.values()].map((one) => one.close()));
  kept.clear();
}
