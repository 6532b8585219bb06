"""The page: this package in a browser. `page/` is the script, `building/` makes the site, and the rest runs in it."""
