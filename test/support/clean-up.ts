const tasks = [];

/** Test files share their modules, so an `afterAll` at the top of one would serve only the first file to import it. */
export const afterThisFile = (task) => tasks.push(task);

export async function cleanUp() {
  for (const task of tasks.splice(0).reverse()) await task();
}
