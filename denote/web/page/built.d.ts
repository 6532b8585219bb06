// What the build puts in. The catalogue is made by building/catalogue.py, from the package's own tables.

declare const CATALOGUE: {
  keywords: string[];
  types: string[];
  predefined: string[];
  symbols: Record<string, string>;
  commands: Record<string, string>;
  options: Record<string, string>;
  maxSource: number;
  examples: { name: string; file: string; sheet: { text: string; ask: string; strategy: string } }[];
};

/** The bytes to fetch for each part. */
declare const SIZES: Record<string, number>;

declare const PYODIDE: import("pyodide").Lockfile["info"];

declare module "pyodide/pyodide.asm.mjs" {
  const create: NonNullable<import("pyodide").PyodideConfig["createPyodideModule"]>;
  export default create;
}
