// A thread that prepares option entries. It reads the same text as the main thread, so only results are sent.
import { parentPort } from "node:worker_threads";
import { type ListRequest, listOptions } from "../../read/options/list.js";
import { type Batch, batchCount, batchPreparer, type EntrySettings } from "./prepare.js";

export interface Assignment {
  job: number;
  json: string;
  request: ListRequest;
  settings: EntrySettings;
  /** The index of the next batch that no thread has taken. */
  next: Int32Array;
}

export interface Delivery {
  job: number;
  index: number;
  batch: Batch;
}

parentPort?.on("message", ({ job, json, request, settings, next }: Assignment) => {
  const listed = listOptions(JSON.parse(json), request);
  const prepare = batchPreparer(listed, settings);
  for (let index = Atomics.add(next, 0, 1); index < batchCount(listed); index = Atomics.add(next, 0, 1)) {
    const batch = prepare(index);
    parentPort?.postMessage({ job, index, batch } satisfies Delivery, [batch.html.buffer]);
  }
});
