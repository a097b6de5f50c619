import { type Plugin, type Processor, unified } from "unified";
import type { Point, Position, Node as UnistNode } from "unist";
import { VFile } from "vfile";
import type { Fault } from "../../core/diagnostics/collector.js";
import type { Origin } from "../../core/diagnostics/origin.js";
import type { Host } from "../../core/host/files.js";
import { failingAs, pluginFailure, unlessStalled } from "./failures.js";
import { findModule, importModule, type PluginModule } from "./modules.js";
import type { PluginRequest } from "./request.js";

type Message = VFile["messages"][number];

/** What a plugin said with `file.message()` or `file.fail()`. */
interface PluginMessage extends Omit<Fault, "at"> {
  place?: Point | Position;
}

/**
 * Whether a plugin has added a parser, a compiler or a syntax extension. docbuild only runs transformers, so those have
 * no effect.
 */
function extendsParserOrCompiler(processor: Processor): boolean {
  const data = processor.data() as { micromarkExtensions?: unknown[] };
  return Boolean(data.micromarkExtensions?.splice(0).length || processor.parser || processor.compiler);
}

interface PluginKind {
  name: "remark" | "rehype";
  /** Describes why docbuild cannot use a tree that a plugin returned, if so. */
  problemIn?(tree: UnistNode): string | undefined;
}

/** Runs the plugins of one kind in order, and tracks which is running so that each fault names its plugin. */
export class Chain {
  /** For each file, the plugins that have started on it, each with the index of its first message. */
  readonly #started = new WeakMap<VFile, { name: string; firstMessage: number }[]>();
  readonly #processor = unified();
  readonly #unsupported: PluginRequest[] = [];

  private constructor(private readonly kind: PluginKind) {}

  /** Loads a chain, or reuses the preview's cached one while the plugins are unchanged. */
  static async of(kind: PluginKind, requests: readonly PluginRequest[], host: Host): Promise<Chain> {
    const modules = requests.map((request) => findModule(request, host));
    const version = JSON.stringify(modules.map(({ request, file, sources }) => [request, file, [...sources]]));
    const chain = await host.cache.get(`${kind.name} plugins`, [version], () => new Chain(kind).#attach(modules));
    for (const { name, place } of requests) {
      const other = /^(?:@[^/]+\/)?(remark|rehype)-/.exec(name)?.[1] ?? kind.name;
      if (other === kind.name) continue;
      const message = `${name} is given as a ${kind.name} plugin, but is named like a ${other} plugin`;
      host.diagnostics.report(
        "plugin-unsupported",
        message,
        place,
        `list it under ${other}Plugin, or give it with --${other}-plugin`,
      );
    }
    for (const { name, place } of chain.#unsupported) {
      const message = `the plugin ${name} extends remark's own parser or writer, which docbuild does not use`;
      host.diagnostics.report("plugin-unsupported", message, place, "only what it does to the tree has an effect");
    }
    return chain;
  }

  async #attach(modules: PluginModule[]): Promise<Chain> {
    const processor = this.#processor;
    let attaching = modules[0]?.request as PluginRequest;
    for (const module of modules) {
      const { request } = module;
      const plugin = await importModule(module);
      const before: Plugin = () => {
        attaching = request;
        return (_, file) =>
          void this.#started.get(file)?.push({ name: request.name, firstMessage: file.messages.length });
      };
      const after: Plugin = () => {
        if (extendsParserOrCompiler(processor)) this.#unsupported.push(request);
        [processor.parser, processor.compiler] = [undefined, undefined];
        return (tree) => {
          const problem =
            tree?.type === "root"
              ? this.kind.problemIn?.(tree)
              : "it returned something that is not the root of a tree";
          if (problem) throw new Error(problem);
        };
      };
      const uses = typeof plugin === "function" ? [[plugin, ...request.options] as [Plugin, ...unknown[]]] : [plugin];
      failingAs(request, "cannot be set up", () => processor.use([before, ...uses, after]));
    }
    try {
      processor.freeze();
    } catch (error) {
      throw pluginFailure(attaching, "cannot be set up", error);
    }
    return this;
  }

  /** Runs the plugins on a tree. `origin` is the tree's source, or for a page the first of its sources. */
  async run<Tree extends UnistNode>(
    tree: Tree,
    origin: Origin,
    value = "",
  ): Promise<{ tree: Tree; messages: PluginMessage[] }> {
    const file = new VFile({ path: origin.file, value });
    const started: { name: string; firstMessage: number }[] = [];
    this.#started.set(file, started);
    let result: UnistNode = tree;
    try {
      result = await unlessStalled(this.#processor.run(tree, file));
    } catch (error) {
      const request = { name: started.at(-1)?.name ?? "", place: origin.locate() };
      // `file.fail()` throws a message that is already in `file.messages`, and is reported with those.
      if (!file.messages.includes(error as Message)) throw pluginFailure(request, "failed on this text", error);
    }
    const messages = file.messages.map((message, index) =>
      messageOf(message, started.findLast(({ firstMessage }) => firstMessage <= index)?.name ?? ""),
    );
    return { tree: result as Tree, messages };
  }
}

function messageOf({ reason, fatal, place, ruleId, note, url }: Message, plugin: string): PluginMessage {
  const rule = ruleId ? `, by its rule ${ruleId}` : "";
  const hint = [note, `the plugin ${plugin} says so${rule}${url ? `: ${url}` : ""}`].filter(Boolean).join("\n");
  return { code: fatal ? "plugin-error" : "plugin-warning", message: reason, hint, place };
}
