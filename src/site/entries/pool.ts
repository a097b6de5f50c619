import { setImmediate } from "node:timers/promises";
import { Worker } from "node:worker_threads";
import type { OptionFile, OptionSource } from "../../book/model.js";
import { packageFile } from "../../package-files.js";
import { type Batch, batchCount, batchPreparer, type EntrySettings } from "./prepare.js";
import type { Assignment, Delivery } from "./worker.js";

/** A thread takes a while to start and warm up, and reads the whole file. Each needs this much to be worth it. */
const BYTES_PER_THREAD = 2_000_000;

interface Job {
  next: Int32Array;
  batches: Map<number, Batch>;
}

/** Prepares option entries on other threads while this one reads the book, and joins in once it needs them. */
export class EntryPool {
  readonly #workers: Worker[] = [];
  readonly #jobs: Job[] = [];
  readonly #jobOf = new Map<OptionSource, Job>();
  #hasLostWorker = false;
  #wake = (): void => {};

  constructor(
    readonly settings: EntrySettings,
    private readonly threads: number,
    private readonly script: string = packageFile("worker.cjs"),
  ) {}

  start(source: OptionSource): void {
    const { text: json } = source.origin;
    const count = Math.min(this.threads - 1, Math.floor(json.length / BYTES_PER_THREAD));
    if (count <= 0) return;
    const job = newJob();
    this.#jobOf.set(source, job);
    const assignment: Assignment = {
      job: this.#jobs.push(job) - 1,
      json,
      request: source.request,
      settings: this.settings,
      next: job.next,
    };
    try {
      while (this.#workers.length < count) this.#workers.push(this.#spawn());
    } catch {
      // The system has no thread to spare, so this one does more.
    }
    for (const worker of this.#workers.slice(0, count)) worker.postMessage(assignment);
  }

  async batchesOf(file: OptionFile, onProgress: (done: number) => void): Promise<Batch[]> {
    const { next, batches } = this.#jobOf.get(file.source) ?? newJob();
    const prepare = batchPreparer(file, this.settings);
    const count = batchCount(file);
    for (let index = Atomics.add(next, 0, 1); index < count; index = Atomics.add(next, 0, 1)) {
      batches.set(index, prepare(index));
      await setImmediate();
      onProgress(batches.size / count);
    }
    while (batches.size < count && !this.#hasLostWorker) await new Promise<void>((wake) => (this.#wake = wake));
    // What a dead thread had taken is done here.
    return Array.from({ length: count }, (_, index) => batches.get(index) ?? prepare(index));
  }

  close(): void {
    for (const worker of this.#workers.splice(0)) void worker.terminate();
  }

  #spawn(): Worker {
    const lose = (): void => {
      this.#hasLostWorker = true;
      this.#wake();
    };
    const deliver = ({ job, index, batch }: Delivery): void => {
      this.#jobs[job]?.batches.set(index, batch);
      this.#wake();
    };
    return new Worker(this.script, { execArgv: [] }).on("message", deliver).on("error", lose).on("exit", lose);
  }
}

const newJob = (): Job => ({ next: new Int32Array(new SharedArrayBuffer(4)), batches: new Map() });
