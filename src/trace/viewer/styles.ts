/** The viewer's own sheet. */
export const STYLES = `
:root {
  --paper: #fff; --panel: #f6f7f9; --line: #dcdfe4; --ink: #1c2128; --faint: #5d6672;
  --chosen: #e3ecfd; --accent: #1f5fd1; --bad: #c4162a; --bad-paper: #fdeeee; --good: #17753a;
  font: 13px/1.45 system-ui, sans-serif;
}
@media (prefers-color-scheme: dark) {
  :root {
    color-scheme: dark;
    --paper: #16191e; --panel: #1e2229; --line: #343a44; --ink: #e3e6ea; --faint: #9aa3af;
    --chosen: #22344f; --accent: #7db0ff; --bad: #ff8a8a; --bad-paper: #3a2024; --good: #6fd08c;
  }
}
* { box-sizing: border-box; min-width: 0; min-height: 0 }
body {
  display: grid; grid-template: auto 1fr / minmax(220px, 27%) 1fr;
  height: 100vh; margin: 0; background: var(--paper); color: var(--ink);
}
pre, code, .call, .what, .address, table { font: 12px/1.5 ui-monospace, Menlo, Consolas, "DejaVu Sans Mono", monospace }
pre { margin: 0; padding: 8px 10px; border-radius: 6px; background: var(--panel); white-space: pre-wrap; overflow-wrap: anywhere }
p { margin: 6px 0 }
h2 { margin: 0 0 6px; color: var(--faint); font-size: 11px; letter-spacing: .05em; text-transform: uppercase }
summary { cursor: pointer }
.aside, .time, .place { color: var(--faint) }
.time { font-size: 11px; white-space: nowrap; font-variant-numeric: tabular-nums }
.error { background: var(--bad-paper); border-left: 3px solid var(--bad) }

header { display: flex; grid-column: 1 / -1; gap: 12px; align-items: center; padding: 8px 12px; border-bottom: 1px solid var(--line) }
header > * { white-space: pre }
h1 { margin: 0; overflow: hidden; font-size: 14px; text-overflow: ellipsis }
.verdict { flex: none; padding: 1px 9px; border-radius: 10px; background: var(--good); color: var(--paper); font-weight: 600 }
.verdict.failed { background: var(--bad) }
.keys { margin-left: auto }

nav { overflow: auto; border-right: 1px solid var(--line); background: var(--panel) }
nav > p, nav > pre { margin: 8px 12px }
.steps { margin: 0; padding: 0; outline: none; list-style: none }
.steps li {
  display: grid; grid-template-columns: 1fr auto; column-gap: 8px; align-items: baseline; cursor: pointer;
  padding: 4px 10px 4px calc(9px + 14px * var(--depth)); border-left: 3px solid transparent;
}
.steps li:hover { background: var(--line) }
.steps li[aria-selected=true] { border-color: var(--accent); background: var(--chosen) }
.steps li.failed { color: var(--bad) }
.steps li.failed[aria-selected=true] { border-color: var(--bad); background: var(--bad-paper) }
.steps li.failed b::before { content: "✕ " }
.call, .address { overflow: hidden; text-overflow: ellipsis; white-space: nowrap }
.place, .steps .outcome { font-size: 11px }
.steps .time, .steps .outcome { text-align: right }

main { display: grid; grid-template-rows: 3fr 2fr }
.page { display: flex; flex-direction: column }
.bar { display: flex; gap: 4px; align-items: center; padding: 6px 10px; border-bottom: 1px solid var(--line) }
.bar button { flex: none; padding: 2px 10px; border: 1px solid var(--line); border-radius: 5px; background: none; color: inherit; font: inherit; cursor: pointer }
.bar button[aria-pressed=true] { border-color: var(--accent); background: var(--chosen) }
.bar button:disabled { opacity: .4; cursor: default }
.address { flex: 1; margin-left: 6px; padding: 2px 10px; border-radius: 12px; background: var(--panel) }
.stage { position: relative; flex: 1; overflow: hidden; background: var(--panel) }
iframe { position: absolute; border: 0; background: #fff; color-scheme: light; transform-origin: 0 0 }
.nothing { padding: 32px; color: var(--faint); text-align: center }
.nothing.over { position: absolute; inset: 0 0 auto; margin: 0; background: var(--panel) }
.lacks { flex: none; max-height: 30%; padding: 3px 10px; overflow: auto; border-top: 1px solid var(--line); color: var(--faint) }

.details { display: grid; grid-template-columns: 1fr 1fr; border-top: 1px solid var(--line) }
.details > section { padding: 10px 12px; overflow: auto }
.wire { border-left: 1px solid var(--line) }
.source > * { display: block; overflow-wrap: anywhere }
.traffic { padding: 3px 0; border-bottom: 1px solid var(--line) }
.traffic > summary { display: flex; flex-wrap: wrap; column-gap: 8px; align-items: baseline }
.traffic > summary .time { margin-left: auto }
.traffic > :not(summary) { margin: 4px 0 4px 12px }
.kind { padding: 0 6px; border-radius: 4px; background: var(--chosen); font-size: 11px }
.what, .outcome { overflow-wrap: anywhere }
.outcome { color: var(--good) }
.outcome.failed { color: var(--bad) }
.more > summary { color: var(--faint); font-size: 12px }
table { border-collapse: collapse }
th, td { padding: 0 12px 0 0; text-align: left; vertical-align: top }
th { color: var(--faint); font-weight: normal }
td { white-space: pre-wrap; overflow-wrap: anywhere }
`;
