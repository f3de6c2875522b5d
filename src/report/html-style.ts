export const STYLE = `
:root { color-scheme: light dark; --text: #1f2328; --dim: #59636e; --page: #fff; --panel: #f6f8fa; --line: #d1d9e0;
  --before: #afb8c1; --after: #0969da; --good: #1a7f37; --bad: #cf222e; --warn: #9a6700; --added: #dafbe1; --removed: #ffebe9; }
@media (prefers-color-scheme: dark) {
  :root { --text: #f0f6fc; --dim: #9198a1; --page: #0d1117; --panel: #151b23; --line: #3d444d; --before: #656c76;
    --after: #4493f8; --good: #3fb950; --bad: #f85149; --warn: #d29922; --added: #12261e; --removed: #2d1517; }
}
* { box-sizing: border-box; }
body { max-width: 70rem; margin: 0 auto; padding: 1.5rem 1rem 4rem; color: var(--text); background: var(--page);
  font: 15px/1.5 system-ui, sans-serif; overflow-wrap: anywhere; }
h1 { font-size: 1.7rem; }
h2 { margin-top: 2.2rem; font-size: 1.25rem; }
code, pre, .diff { font: 13px/1.5 ui-monospace, Menlo, Consolas, monospace; }
pre { margin: 0; padding: .6rem .8rem; white-space: pre-wrap; }
.tiles { display: grid; grid-template-columns: repeat(auto-fit, minmax(13rem, 1fr)); gap: .8rem; }
.tiles div { padding: .7rem 1rem; border: 1px solid var(--line); border-radius: 6px; color: var(--dim); }
.tiles b { display: block; font-size: 1.3rem; }
details { margin: .8rem 0; border: 1px solid var(--line); border-radius: 6px; overflow-x: auto; }
summary { padding: .5rem .8rem; background: var(--panel); cursor: pointer; font-weight: 600; }
summary small { margin-left: .5rem; color: var(--dim); font-weight: 400; }
table { width: 100%; min-width: 40rem; border-collapse: collapse; }
th { color: var(--dim); font-size: 13px; font-weight: 400; text-align: left; }
th, td { padding: .3rem .8rem; border-top: 1px solid var(--line); }
.wide { overflow-x: auto; }
.list td { overflow-wrap: normal; vertical-align: top; }
.list td:not(:last-child) { white-space: nowrap; }
.figure { text-align: right; white-space: nowrap; font-variant-numeric: tabular-nums; }
.gas { table-layout: fixed; min-width: 56rem; }
.gas th:nth-child(1) { width: 33%; }
.gas th:nth-child(2) { width: 22%; }
.gas th:nth-child(3) { width: 7%; }
.gas th:nth-child(6) { width: 17%; }
.bar { height: 7px; margin: 2px 0; min-width: 1px; border-radius: 2px; }
.limit { padding: 0 1px; border-right: 2px solid var(--bad); background: var(--panel); }
.key { display: inline-block; width: 1.4em; height: 7px; margin: 0 .2em .15em .4em; border-radius: 2px; }
.before { background: var(--before); }
.after { background: var(--after); }
.good { color: var(--good); }
.bad { color: var(--bad); }
.warn { color: var(--warn); }
.dim { color: var(--dim); }
.badge { display: inline-block; margin-right: .4rem; padding: 0 .55rem; border: 1px solid; border-radius: 1rem; font-size: 12px; }
.fixes { margin: 0; padding: .4rem .8rem; border-top: 1px solid var(--line); list-style: none; }
.diff { border-top: 1px solid var(--line); tab-size: 4; }
.diff td { padding: 0 .6rem; border: 0; vertical-align: top; white-space: pre-wrap; }
.diff .number { width: 3.4rem; color: var(--dim); text-align: right; white-space: nowrap; user-select: none; }
.added { background: var(--added); }
.removed { background: var(--removed); }
`;
