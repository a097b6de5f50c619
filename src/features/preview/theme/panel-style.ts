/** The fault panel's CSS. The panel is in a shadow tree, so it is independent of the site's stylesheets. */
export const PANEL_STYLE = `
.panel {
  --tone: light-dark(#566074, #9aa5b8);
  position: fixed; z-index: 9; right: 0.75rem; bottom: 0.75rem; box-sizing: border-box;
  max-width: min(56rem, 100% - 1.5rem); max-height: 45vh; overflow: auto; overscroll-behavior: contain;
  border: 1px solid light-dark(#c9d0dc, #3d4657); border-left: 4px solid var(--tone); border-radius: 0.5rem;
  background: light-dark(#ffffff, #20242c); color: light-dark(#283040, #e2e7ef);
  font: 0.85rem/1.5 system-ui, sans-serif; box-shadow: 0 0.25rem 1rem #0003;
}
.errors { --tone: light-dark(#b3242b, #fa9494); }
.warnings { --tone: light-dark(#875200, #efbd62); }
.addresses, .hints { --tone: light-dark(#566074, #9aa5b8); }
.stopped { --tone: light-dark(#283040, #e2e7ef); padding: 0.4rem 0.8rem; }
details { background: inherit; }
summary { position: sticky; top: 0; padding: 0.4rem 0.8rem; background: inherit; cursor: pointer; outline-offset: -2px; }
strong, h2 { color: var(--tone); font-size: inherit; font-weight: 600; }
section { padding: 0.5rem 0.8rem 0; border-top: 1px solid light-dark(#dfe4ec, #343c4b); }
h2, p, article { margin: 0 0 0.6rem; }
pre { margin: 0; font: 0.8rem/1.5 ui-monospace, Menlo, Consolas, "DejaVu Sans Mono", monospace; white-space: pre-wrap; overflow-wrap: anywhere; }
pre + pre { margin-left: 2ch; }
mark { background: none; color: var(--tone); font-weight: 600; text-decoration: underline; }
.hint { color: light-dark(#0a6673, #74d2dd); }
@media print { .panel { display: none; } }
`;
