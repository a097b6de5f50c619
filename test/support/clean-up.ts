const fileTasks = [];
const workerTasks = [];

/** Test files share their modules, so an `afterAll` at the top of one would serve only the first file to import it. */
export const afterThisFile = (task) => fileTasks.push(task);

/** For what all files of a worker share. */
export const afterThisWorker = (task) => workerTasks.push(task);

async function runAll(tasks) {
  for (const task of tasks.splice(0).reverse()) await task();
}

export const cleanUpFile = () => runAll(fileTasks);
export const cleanUpWorker = () => runAll(workerTasks);
