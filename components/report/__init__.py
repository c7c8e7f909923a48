"""The report on one stock: written once as a `Document`, and saved as HTML, Word and Excel."""
