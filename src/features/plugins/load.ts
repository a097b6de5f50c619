import { FatalError } from "../../core/diagnostics/collector.js";
import type { Host } from "../../core/host/files.js";
import type { Plugins } from "../../core/model/plugins.js";
import type { Settings } from "../../core/settings/settings.js";
import { requestsIn } from "./request.js";

/** Loads the plugins that the settings name. A preview keeps them until one of their own files changes. */
export async function loadPlugins(settings: Settings, host: Host): Promise<Plugins> {
  const [remarkPlugin, rehypePlugin] = [requestsIn(settings, "remarkPlugin"), requestsIn(settings, "rehypePlugin")];
  const untrusted = settings.confine && [...remarkPlugin, ...rehypePlugin].find(({ place }) => place);
  if (untrusted) {
    const message = `the plugin ${untrusted.name} is code, and under --confine only the command line may name one`;
    const flag = remarkPlugin.includes(untrusted) ? "--remark-plugin" : "--rehype-plugin";
    throw new FatalError("plugin-failed", message, untrusted.place, `if you trust it, name it with ${flag}`);
  }
  const plugins: Plugins = {};

  if (remarkPlugin.length > 0) plugins.remark = await (await import("./remark.js")).remarkStep(remarkPlugin, host);
  if (rehypePlugin.length > 0) plugins.rehype = await (await import("./rehype.js")).rehypeStep(rehypePlugin, host);
  return plugins;
}
