// Mathematics, by KaTeX. This module is fetched when an answer first has some.

import renderMathInElement from "katex/contrib/auto-render";

const href = new URL("maths.css", import.meta.url).href;
await new Promise((loaded) => {
  const link = { rel: "stylesheet", href, onload: loaded, onerror: loaded };
  document.head.append(Object.assign(document.createElement("link"), link));
});

export function typeset(element: HTMLElement): void {
  renderMathInElement(element, {
    delimiters: [
      { left: "\\(", right: "\\)", display: false },
      { left: "\\[", right: "\\]", display: true },
    ],
    ignoredClasses: ["line", "note", "headline", "term", "grid", "derivation", "picture"], // They hold plain text.
    throwOnError: false,
    strict: false,
    trust: false,
    maxSize: 20,
  });
}
