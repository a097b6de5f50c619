import { LIMITS } from "../../../core/common/limits.js";
import { decodeUrlPart } from "../../../core/common/url.js";
import { BrowserProcess } from "./browser.js";

/**
 * The origin that the book is loaded from. It does not exist: docbuild answers its requests through the DevTools pipe.
 */
const ORIGIN = "https://book.invalid/";

/** The content security policy: no scripts, frames or refreshes, and nothing from other origins. */
const POLICY = `sandbox; default-src 'none'; img-src ${ORIGIN} data:; font-src data:; style-src 'unsafe-inline'`;

const TOO_LONG = "leave the options out with --no-options, or export a part of the manual";

export interface Resource {
  type: string;
  bytes: Buffer;
}

interface PrintJob {
  html: Buffer;
  /** The file behind a relative URL in the HTML, such as an image. */
  resourceAt(path: string): Resource | undefined;
  /** A draft is only printed to count pages, so it skips the slow bookmarks and tags. */
  isDraft: boolean;
}

type Print = (job: PrintJob) => Promise<Buffer>;

/** Runs a browser for as long as some work needs it. */
export async function withPrinter<T>(program: string, work: (print: Print) => Promise<T>): Promise<T> {
  // Chromium refuses to run as root in its sandbox.
  let hasSandbox = process.getuid?.() !== 0;
  for (; ; hasSandbox = false) {
    const browser = new BrowserProcess(program, hasSandbox);
    const giveUp = (): void => browser.fail(`it took more than ${LIMITS.printMinutes} minutes`, TOO_LONG);
    const timer = setTimeout(giveUp, LIMITS.printMinutes * 60_000);
    let hasStarted = false;
    try {
      await browser.send("Browser.getVersion");
      hasStarted = true;
      return await work((job) => print(browser, job));
    } catch (error) {
      // Retry without the sandbox only if that stopped the start-up, since many containers forbid its namespaces.
      if (hasStarted || !hasSandbox || !/sandbox|namespace/i.test(browser.log)) throw error;
    } finally {
      clearTimeout(timer);
      await browser.close();
    }
  }
}

async function print(browser: BrowserProcess, job: PrintJob): Promise<Buffer> {
  const { targetId } = await browser.send<{ targetId: string }>("Target.createTarget", { url: "about:blank" });
  const { sessionId } = await browser.send<{ sessionId: string }>("Target.attachToTarget", { targetId, flatten: true });
  const send = <Result>(method: string, params?: object): Promise<Result> => browser.send(method, params, sessionId);
  browser.on("Inspector.targetCrashed", () => browser.fail("its tab crashed, perhaps for lack of memory", TOO_LONG));
  browser.on<{ requestId: string; request: { url: string } }>("Fetch.requestPaused", ({ requestId, request }) => {
    // Ignore a failure, since the page may have cancelled the request by now.
    send("Fetch.fulfillRequest", { requestId, ...responseTo(request.url, job) }).catch(() => {});
  });
  for (const domain of ["Inspector", "Page", "Fetch"]) await send(`${domain}.enable`);
  // Emulate print media before loading, which saves a layout for the screen.
  await send("Emulation.setEmulatedMedia", { media: "print" });
  await Promise.all([browser.next("Page.loadEventFired"), send("Page.navigate", { url: ORIGIN })]);
  const { stream } = await send<{ stream: string }>("Page.printToPDF", {
    preferCSSPageSize: true,
    printBackground: true,
    generateTaggedPDF: !job.isDraft,
    generateDocumentOutline: !job.isDraft,
    transferMode: "ReturnAsStream",
  });
  const chunks: Buffer[] = [];
  for (let isAtEnd = false; !isAtEnd; ) {
    const read = await send<{ data: string; base64Encoded?: boolean; eof: boolean }>("IO.read", { handle: stream });
    chunks.push(Buffer.from(read.data, read.base64Encoded ? "base64" : "utf8"));
    isAtEnd = read.eof;
  }
  await browser.send("Target.closeTarget", { targetId });
  return Buffer.concat(chunks);
}

function responseTo(url: string, { html, resourceAt }: PrintJob): object {
  const path = url.startsWith(ORIGIN) ? decodeUrlPart(new URL(url).pathname.slice(1)) : undefined;
  const resource = path === "" ? { type: "text/html; charset=utf-8", bytes: html } : path && resourceAt(path);
  if (!resource) return { responseCode: 404, body: "" };
  const responseHeaders = [
    { name: "Content-Type", value: resource.type },
    { name: "Content-Security-Policy", value: POLICY },
  ];
  return { responseCode: 200, responseHeaders, body: resource.bytes.toString("base64") };
}
