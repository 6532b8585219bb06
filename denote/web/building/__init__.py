"""Building the site: `python -m denote.web.building FOLDER`, in a checkout. `make web` does so."""
