"""The review in the browser: a small server on this computer, round the public API."""
