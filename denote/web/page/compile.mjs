// Compiles the Python files that standard input lists, with the very Python that will run them. They are all in the
// folder that the argument names. In a browser, compiling them would take longer than all the rest of starting.

import { readFileSync } from "node:fs";
import { relative } from "node:path";
import { loadPyodide } from "pyodide";

const folder = process.argv[2];
const files = readFileSync(0, "utf8").split("\n");
const python = await loadPyodide({ env: { PYTHONHASHSEED: "0" } });
python.mountNodeFS("/files", folder);
python.globals.set("files", python.toPy(files.map((file) => relative(folder, file).replaceAll("\\", "/"))));
python.runPython(`
import py_compile, warnings

warnings.simplefilter("ignore", SyntaxWarning)

for file in files:
    own = file.startswith(("packages/denote/", "packages/domains/", "packages/operational/", "packages/click/"))
    py_compile.compile(
        f"/files/{file}",
        f"/files/{file}c",
        file.partition("/")[2],
        doraise=True,
        optimize=0 if own else 2,  # Our docstrings are the commands' help.
        invalidation_mode=py_compile.PycInvalidationMode.UNCHECKED_HASH,
    )
`);
