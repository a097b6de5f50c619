import { loadBundle } from "../core/host/bundles.js";
import { preferMainThread, setEngineFlags } from "./engine.js";

setEngineFlags();
preferMainThread();
void loadBundle<typeof import("./program.js")>("program").run("docbuild");
